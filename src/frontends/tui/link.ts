import { DebuggerError } from '../../support/errors.ts';
import type { MainThread } from '../threads/main-thread.ts';
import type { TextStreams } from '../threads/streams.ts';
import type { Split } from './layout.ts';
import type { Arrangement, Call, Gesture } from './protocol.ts';

/** After so much text the engine waits for the display to catch up. */
const MOST_UNSEEN = 1 << 15;

/** The engine's way to the display. While the windows are up, the console's text goes there too. */
export class DisplayLink implements TextStreams {
  isOpen = false;
  private buffered = '';
  private unseen = 0;

  constructor(
    private readonly main: MainThread,
    private readonly streams: TextStreams,
  ) {}

  get isTerminal(): boolean {
    return this.streams.isTerminal;
  }

  open(layout: Split): void {
    this.call({ op: 'open', layout });
    this.isOpen = true;
  }

  close(): void {
    this.call({ op: 'close' });
    this.isOpen = false;
  }

  call(call: Call): Arrangement {
    if (call.op !== 'print') this.flush();
    this.main.ask({ kind: 'display', call });
    const answer = this.main.receive() as Arrangement;
    if (answer.error) throw new DebuggerError(answer.error);
    return answer;
  }

  /** Does not wait. */
  post(call: Call): void {
    this.main.tell({ kind: 'display', call, isUnanswered: true });
  }

  /** After NoByte.gesture. */
  takeGesture(): Gesture {
    return this.main.receive() as Gesture;
  }

  write(text: string): void {
    if (!this.isOpen) return this.streams.write(text);
    this.buffered += text;
    if (text.includes('\n') || this.buffered.length > MOST_UNSEEN) this.flush();
  }

  writeError(text: string): void {
    if (this.isOpen) this.write(text);
    else this.streams.writeError(text);
  }

  flush(): void {
    const text = this.buffered;
    if (text === '') return this.streams.flush();
    this.buffered = '';
    this.unseen += text.length;
    if (this.unseen < MOST_UNSEEN) return this.post({ op: 'print', text });
    this.unseen = 0;
    this.call({ op: 'print', text });
  }
}
