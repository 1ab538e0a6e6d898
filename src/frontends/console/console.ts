import { wireScripts } from '../../api/debugger.ts';
import { nextLine } from '../../commands/script/reader.ts';
import { Session } from '../../commands/session.ts';
import { ANNOTATE, INTERACTIVE_MODE, PROMPT } from '../../commands/settings.ts';
import { completeLine } from '../../commands/table/completion.ts';
import { Exit, type Purpose, type UserInterface } from '../../commands/user-interface.ts';
import type { Debugger } from '../../control/debugger.ts';
import { Interrupted } from '../../support/errors.ts';
import { lazy } from '../../support/lazy.ts';
import { annotateEvents } from '../annotate/events.ts';
import { AnnotatedOutput, type PromptKind } from '../annotate/output.ts';
import type { LineRequest } from '../editor/editor.ts';
import { Guests } from '../mi/terminals.ts';
import { wireAutoLoad } from '../startup/auto-load.ts';
import type { Options } from '../startup/options.ts';
import type { MainThread } from '../threads/main-thread.ts';
import { InputStream, type TextStreams } from '../threads/streams.ts';
import { tuiKey } from '../tui/keys.ts';
import { DisplayLink } from '../tui/link.ts';
import { wireTuiSettings } from '../tui/settings.ts';
import { Tui } from '../tui/tui.ts';
import { CONSOLE_DECLARATIONS, EDITING } from './declarations.ts';
import { EditedInput } from './edited-input.ts';
import { expandHistory } from './history-expansion.ts';
import { CommandHistory, HISTORY_EXPANSION } from './history.ts';
import { wireLogging } from './logging.ts';
import { ConsoleOutput } from './output.ts';
import { Pager } from './pager.ts';
import { showProgress } from './progress.ts';
import { isDumbTerminal, Screen } from './screen.ts';
import { PlainInput } from './plain-input.ts';
import { STYLE_ENABLED } from './styles.ts';

const PAGER_PROMPT = '--Type <RET> for more, q to quit, c to continue without paging--';
/** Begins a command that an editor sends on its own account. The user's history and Enter do not see it. */
const SERVER_PREFIX = 'server ';

/** The command line: a session with a prompt, a history and a pager. */
export class Console implements UserInterface {
  readonly commands = CONSOLE_DECLARATIONS.commands;
  readonly settings = CONSOLE_DECLARATIONS.settings;
  readonly out: ConsoleOutput;
  readonly session: Session;
  readonly history: CommandHistory;
  private readonly annotated: AnnotatedOutput;
  private readonly input: InputStream;
  private readonly plainInput: PlainInput;
  private readonly screen: Screen;
  private readonly pager: Pager;
  private readonly editor: () => EditedInput;
  private readonly hasKeyboard: boolean;
  private readonly tui: Tui;
  /** The last line came from one key, and is not worth remembering. */
  private wasShortcut = false;
  private isServing = false;
  /** The further lines of a paste. */
  private pasted: string[] = [];
  /** After Ctrl-O: how far from the history's end the entry is that the next line begins as. */
  private recalled: number | undefined;

  constructor(
    private readonly debug: Debugger,
    private readonly main: MainThread,
    terminal: TextStreams,
    options: Options,
    private readonly isDriven = false,
  ) {
    const { settings, events } = debug;
    const streams = new DisplayLink(main, terminal);
    this.input = new InputStream(main, isDriven);
    this.plainInput = new PlainInput(this.input, () => this.out.flush());
    this.hasKeyboard = !options.isBatch && this.input.isTerminal && !isDriven;
    this.screen = new Screen(settings, streams.isTerminal ? main : undefined, options.isBatch || isDriven);
    const deliver = options.has('batch-silent') ? () => {} : (text: string) => streams.write(text);
    this.pager = new Pager(this.screen, deliver, () => this.pause());
    this.out = new ConsoleOutput(settings, this.pager, streams);
    this.annotated = new AnnotatedOutput(this.out, settings);
    this.editor = lazy(
      () => new EditedInput(main, this.input, streams, this.screen, () => this.tui.takeGesture()),
    );
    settings.set(EDITING, this.input.isTerminal);
    settings.set(STYLE_ENABLED, !options.isBatch && !process.env.NO_COLOR);
    // These come before the session's own listeners, which print.
    events.resuming.on(() => (this.pager.isHeld = true));
    events.stopped.on(() => (this.pager.isHeld = false));
    this.session = new Session(debug, this);
    this.history = this.session.state(CommandHistory);
    wireLogging(debug, this.out, () => this.session.fromUser);
    wireAutoLoad(settings);
    wireScripts(this.session);
    wireTuiSettings(settings);
    this.tui = this.session.state(Tui);
    if (this.hasKeyboard && streams.isTerminal)
      this.tui.host = { link: streams, moved: () => this.followTui() };
    if (this.tui.host && !isDumbTerminal()) events.indexing.on((progress) => showProgress(streams, progress));
    annotateEvents(debug, this.annotated);
    settings.onChange(ANNOTATE, () => this.chooseOutput());
    const guests = this.session.state(Guests);
    this.input.background = {
      isRunning: () => debug.background !== undefined || guests.any,
      poll: () => [this.session.pollBackground(), guests.poll()].includes(true),
    };
  }

  get isInteractive(): boolean {
    return this.hasKeyboard && !this.isServing;
  }

  get welcomesHints(): boolean {
    return this.isInteractive && this.out.isColoured;
  }

  readLine(prompt: string, purpose: Purpose): string | undefined {
    if (purpose === 'answer') return this.read({ prompt });
    if (purpose !== 'block') return this.ask(purpose === 'query' ? 'query' : 'overload-choice', { prompt });
    const line = this.readCommand('commands', prompt);
    if (line === undefined && this.isEditing) this.out.prompt('\n');
    return line;
  }

  /** Standard input belongs to a protocol: whatever asks for a line finds the end of the input. */
  closeInput(): void {
    this.input.isClosed = true;
  }

  /** Runs something as a top-level command, and tells whether it went well. */
  perform(action: () => void): boolean {
    if (this.main.isEnding) throw new Exit();
    this.pager.isHeld = false;
    this.chooseOutput();
    return this.session.report(action);
  }

  /** Prompts for a command, and gives what runs it. There is nothing to run after Ctrl-C. */
  prompt(): (() => void) | undefined {
    const { session } = this;
    let line: string | undefined = undefined;
    this.screen.measure();
    // A Ctrl-C that came too late for the last command is not meant for the next.
    this.debug.interrupt.take();
    if (
      !this.perform(() => (line = this.readCommand('prompt', session.settings.get(PROMPT)) ?? this.atEnd()))
    )
      return undefined;
    this.pager.restart();
    return () => line !== undefined && this.enter(line);
  }

  private followTui(): void {
    this.input.isRelayed = true;
    this.screen.hasScrollback = this.tui.isOpen;
    this.screen.measure();
  }

  /** The decorator is in the way only while annotations are on. Text that is redirected is left so. */
  private chooseOutput(): void {
    const { session, out, annotated } = this;
    if (session.out === out || session.out === annotated) session.out = annotated.level > 0 ? annotated : out;
  }

  private enter(line: string): void {
    const { session } = this;
    if (!line.startsWith(SERVER_PREFIX)) return void session.enter(line);
    const { repeatLine } = session;
    this.isServing = true;
    session.report(() => session.execute(line.slice(SERVER_PREFIX.length), true));
    this.isServing = false;
    session.repeatLine = repeatLine;
  }

  private atEnd(): string {
    if (this.isEditing) this.out.prompt('quit\n');
    this.session.repeatLine = undefined;
    // A refusal to quit is an error, which brings the prompt back.
    this.session.execute('quit', true);
    throw new Exit();
  }

  private get isTyped(): boolean {
    const mode = this.debug.settings.get(INTERACTIVE_MODE);
    return mode === 'auto' ? this.hasKeyboard : mode === 'on';
  }

  private get isEditing(): boolean {
    return !this.isDriven && this.input.isTerminal && (this.debug.settings.get(EDITING) || this.tui.isOpen);
  }

  /** A whole command: its continued lines are joined, and it has been through the history. */
  private readCommand(kind: PromptKind, prompt: string): string | undefined {
    const { history, session, recalled } = this;
    const index = recalled === undefined ? undefined : history.entries.length - recalled;
    const complete: LineRequest['complete'] = (text) => completeLine(session, text);
    this.recalled = undefined;
    let lineCount = 0;
    const next = (shown: string): string | undefined =>
      this.ask(kind, {
        prompt: shown,
        history: history.entries,
        index: lineCount++ ? undefined : index,
        complete,
        intercept: kind === 'prompt' ? (name, isEmpty) => tuiKey(session, name, isEmpty) : undefined,
      });
    const line = nextLine({ isFile: false, next }, prompt);
    if (!line?.trim() || !this.isTyped || this.wasShortcut || line.startsWith(SERVER_PREFIX)) return line;
    if (!session.settings.get(HISTORY_EXPANSION)) return this.remember(line);
    const { text, onlyShown } = expandHistory(line, history);
    if (text !== line) this.out.prompt(`${text}\n`);
    this.remember(text);
    return onlyShown ? `# ${text}` : text;
  }

  private remember(line: string): string {
    this.history.add(line);
    if (this.recalled !== undefined) this.recalled++;
    return line;
  }

  private ask(kind: PromptKind, request: LineRequest): string | undefined {
    return this.annotated.ask(kind, request.prompt, (prompt) => this.read({ ...request, prompt }));
  }

  private read(request: LineRequest): string | undefined {
    this.pager.turnPage();
    this.wasShortcut = false;
    this.tui.refresh();
    const line = this.isEditing ? this.readEdited(request) : this.readPlain(request.prompt);
    this.tui.begin();
    // Half a line, or an answer that nobody gave, must not be acted on.
    if (this.main.isEnding) throw new Exit();
    return line;
  }

  private readPlain(prompt: string): string | undefined {
    this.out.prompt(prompt);
    return this.plainInput.readLine();
  }

  private readEdited(request: LineRequest): string | undefined {
    // The lines of a paste are commands, and answer no question.
    if (request.history && this.pasted.length > 0) return this.pasted.shift();
    this.out.flush();
    const accepted = this.editor().read(request);
    if (!accepted) return undefined;
    const { text, following, isShortcut = false } = accepted;
    this.wasShortcut = isShortcut;
    const { length } = request.history ?? [];
    if (following !== undefined && following < length) this.recalled = length - following;
    const [first, ...others] = text.replace(/\n$/, '').split('\n');
    if (request.history) this.pasted = others;
    return first;
  }

  private pause(): boolean {
    // Enter is being pressed to see more, and once too often must not run the command again.
    this.session.repeatLine = undefined;
    const answer = this.ask('prompt-for-continue', { prompt: PAGER_PROMPT })?.trimStart()[0];
    if (answer === 'q') throw new Interrupted();
    return answer !== 'c';
  }
}
