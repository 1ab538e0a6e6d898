import { Interrupted } from '../../support/errors.ts';
import { type Offer, tabulate } from '../editor/completion.ts';
import { type Accepted, Editor, type LineRequest } from '../editor/editor.ts';
import { type Key, KeyDecoder } from '../editor/keys.ts';
import { Renderer } from '../editor/renderer.ts';
import type { MainThread } from '../threads/main-thread.ts';
import { NoByte } from '../threads/protocol.ts';
import type { InputStream, TextStreams } from '../threads/streams.ts';
import { readPreferences } from './inputrc.ts';
import { isDumbTerminal, type Screen } from './screen.ts';

const MOST_LISTED_UNASKED = 99;
const BRACKET_PASTES = '\x1b[?2004h';
const PLAIN_PASTES = '\x1b[?2004l';

/** Reads lines from a terminal through the editor. The terminal is raw only while it does. */
export class EditedInput {
  private readonly editor = new Editor();
  private readonly preferences = readPreferences();
  private readonly isDumb: boolean;
  private decoder = new KeyDecoder();
  private keys: Key[] = [];
  private renderer: Renderer;
  /** A question is not the time for gestures. */
  private takesGestures = false;

  constructor(
    private readonly main: MainThread,
    private readonly input: InputStream,
    private readonly output: TextStreams,
    private readonly screen: Screen,
    /** Takes the gesture that has come, and gives what acts on it. */
    private readonly takeGesture: () => () => void,
  ) {
    this.isDumb = isDumbTerminal() || !output.isTerminal;
    this.renderer = new Renderer(this.isDumb, screen.columns);
  }

  /** Undefined at the end of the input. */
  read(request: LineRequest): Accepted | undefined {
    const lastRow = request.prompt.lastIndexOf('\n') + 1;
    this.editor.begin({ ...request, prompt: request.prompt.slice(lastRow) });
    this.renderer = new Renderer(this.isDumb, this.screen.columns);
    this.takesGestures = request.intercept !== undefined;
    this.takeTerminal();
    let accepted: Accepted | undefined;
    try {
      this.output.write(request.prompt.slice(0, lastRow));
      return (accepted = this.edit());
    } finally {
      // The kernel counts an escape sequence as columns, and would set the next tab wrongly.
      this.releaseTerminal(accepted ? '\r' : '');
    }
  }

  private edit(): Accepted | undefined {
    const { output } = this;
    for (;;) {
      const key = this.nextKey(() => this.draw());
      // Programs that drive a debugger look for the bell between what was typed and what Tab adds.
      if (key?.text === '\t') this.draw();
      const outcome = key ? this.editor.press(key) : ({ kind: 'end' } as const);
      if (!outcome) continue;
      if (outcome.kind === 'bell' && this.preferences.ringsBell) output.write('\x07');
      this.draw();
      switch (outcome.kind) {
        case 'accept':
          output.write(this.renderer.leave());
          return outcome;
        case 'shortcut':
          this.editor.type(outcome.text);
          this.draw();
          output.write(this.renderer.leave());
          return { ...this.editor.accept(), isShortcut: true };
        case 'aside':
          this.setAside(outcome.run);
          break;
        case 'end':
          return undefined;
        case 'interrupt':
          output.write(this.renderer.leaveAtEnd());
          throw new Interrupted();
        case 'suspend':
          this.suspend();
          break;
        case 'clear-screen':
          output.write(this.renderer.clearScreen());
          this.draw();
          break;
        case 'list':
          this.list(outcome.offer);
      }
    }
  }

  private draw(): void {
    this.output.write(this.renderer.resize(this.screen.columns) + this.renderer.draw(this.editor.view));
  }

  /** `show` runs only once the keys at hand are used up, so that a long paste is drawn once. */
  private nextKey(show: () => void): Key | undefined {
    while (this.keys.length === 0) {
      const byte = this.input.read(() => {
        show();
        this.output.flush();
      });
      if (byte === NoByte.end) return undefined;
      if (byte === NoByte.resized) this.screen.measure();
      else if (byte === NoByte.gesture) this.followGesture();
      else if (byte !== NoByte.interrupted) this.keys = this.decoder.push(byte);
      else {
        this.decoder = new KeyDecoder();
        return { name: 'C-c', text: '\x03' };
      }
    }
    return this.keys.shift();
  }

  private get bracketsPaste(): boolean {
    return !this.isDumb && this.preferences.bracketsPaste;
  }

  private takeTerminal(): void {
    this.main.ask({ kind: 'raw', on: true });
    if (this.bracketsPaste) this.output.write(BRACKET_PASTES);
  }

  private releaseTerminal(afterEscape = ''): void {
    if (this.bracketsPaste) this.output.write(PLAIN_PASTES + afterEscape);
    this.output.flush();
    this.main.ask({ kind: 'raw', on: false });
  }

  private followGesture(): void {
    const act = this.takeGesture();
    if (this.takesGestures) this.setAside(act);
  }

  /** The line may come back on another screen. */
  private setAside(run: () => void): void {
    this.output.write(this.renderer.erase());
    this.releaseTerminal();
    run();
    this.takeTerminal();
    this.renderer = new Renderer(this.isDumb, this.screen.columns);
  }

  private suspend(): void {
    this.output.write(this.renderer.leaveAtEnd());
    this.releaseTerminal();
    this.main.ask({ kind: 'suspend' });
    this.takeTerminal();
    this.screen.measure();
  }

  private list({ candidates, truncated }: Offer): void {
    const { output, screen } = this;
    output.write(this.renderer.leave());
    if (candidates.length > MOST_LISTED_UNASKED) {
      const answer = this.choose(`Display all ${candidates.length} possibilities? (y or n)`);
      output.write('\n');
      if (answer !== 'page') return;
    }
    let room = screen.pageRows;
    for (const row of tabulate(candidates, screen.width)) {
      if (room-- === 0) {
        const answer = this.choose('--More--');
        output.write('\r        \r');
        if (answer === 'stop') return;
        room = answer === 'row' ? 0 : screen.pageRows - 1;
      }
      output.write(`${row}\n`);
    }
    if (truncated) output.write('*** List may be truncated, max-completions reached. ***\n');
  }

  /** Asks how much more of a list to show. */
  private choose(question: string): 'page' | 'row' | 'stop' {
    this.output.write(question);
    for (;;) {
      const name = this.nextKey(() => {})?.name.toLowerCase() ?? 'q';
      if (name === 'y' || name === ' ') return 'page';
      if (name === 'c-m' || name === 'c-j') return 'row';
      if (['n', 'q', 'del', 'c-c', 'c-g', 'c-d'].includes(name)) return 'stop';
    }
  }
}
