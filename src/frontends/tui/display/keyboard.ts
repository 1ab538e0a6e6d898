import { encodeText } from '../../../support/text.ts';
import { type Key, KeyDecoder } from '../../editor/keys.ts';
import { NoByte } from '../../threads/protocol.ts';
import type { TerminalOwner } from '../../threads/terminal-owner.ts';
import type { Gesture } from '../protocol.ts';

export interface KeyboardHost {
  /** Acts on a key that is for the windows or the program, and tells whether it was. */
  takes(key: Key): boolean;
  /** A key that is acted on at once, ahead of any that wait. */
  takesAtOnce(key: Key): boolean;
  /** Sends the engine the gesture that it is about to be told of. */
  post(gesture: Gesture): void;
  /** The engine has begun to wait, or to work. */
  changed(): void;
}

/** How long an Escape waits to turn out the start of a longer key. */
const ESCAPE_PATIENCE_MS = 50;

function bytesOf({ name, text }: Key): Buffer {
  return encodeText(name === 'paste' ? `\x1b[200~${text}\x1b[201~` : text);
}

/** Reads the terminal all the time, and holds what is for the engine until that asks for it. */
export class Keyboard {
  /** When a key was last held back. */
  lastQueued = 0;
  private decoder = new KeyDecoder();
  private queue: (Key | Gesture | number)[] = [];
  /** What is left of the key that the engine is being given. */
  private bytes: number[] = [];
  private waiting: ((byte: number) => void) | undefined;
  /** The name of the key that was last held back. */
  private previous = '';
  private isListening = false;
  private escapeTimer: NodeJS.Timeout | undefined;

  constructor(
    private readonly terminal: TerminalOwner,
    private readonly host: KeyboardHost,
  ) {}

  get isWaiting(): boolean {
    return this.waiting !== undefined;
  }

  get isEmpty(): boolean {
    return this.queue.length === 0 && this.bytes.length === 0;
  }

  /** Ctrl-X and the key after it reach a waiting editor, so that the focus can be taken from a program's window. */
  isForEditor(key: Key): boolean {
    return this.previous === 'C-x' || (key.name === 'C-x' && this.isWaiting);
  }

  listen(on: boolean): void {
    if (on === this.isListening) return;
    this.isListening = on;
    if (on) this.readOn();
    else this.terminal.wake(NoByte.notYet);
  }

  readByte(deliver: (byte: number) => void): void {
    this.waiting = deliver;
    this.feed();
    if (this.isWaiting) this.host.changed();
  }

  wake(result: number): void {
    const { waiting } = this;
    this.waiting = undefined;
    waiting?.(result);
    if (waiting) this.host.changed();
  }

  add(item: Key | Gesture | number): void {
    this.queue.push(item);
    this.feed();
  }

  /** As a terminal does at Ctrl-C. */
  discard(): void {
    this.queue = [];
  }

  private readOn(): void {
    this.terminal.readByte((byte) => {
      if (byte === NoByte.end) return this.add(byte);
      if (byte >= 0) this.receive(byte);
      // The reader pauses once this returns.
      process.nextTick(() => this.isListening && this.readOn());
    });
  }

  private receive(byte: number): void {
    clearTimeout(this.escapeTimer);
    const keys = this.decoder.push(byte);
    for (const key of keys) this.route(key);
    if (keys.length > 0 || byte !== 0x1b) return;
    this.escapeTimer = setTimeout(() => {
      if (this.host.takesAtOnce({ name: 'C-[', text: '\x1b' })) this.decoder = new KeyDecoder();
    }, ESCAPE_PATIENCE_MS);
  }

  /** A key behind others waits its turn, since they may change what it means. */
  private route(key: Key): void {
    if (this.host.takesAtOnce(key) || (this.isEmpty && this.host.takes(key))) return;
    this.previous = key.name;
    this.lastQueued = performance.now();
    this.add(key);
  }

  private feed(): void {
    while (this.waiting && !this.isEmpty) {
      const item = this.bytes.shift() ?? this.queue.shift() ?? NoByte.notYet;
      if (typeof item === 'number') this.wake(item);
      else if ('action' in item) {
        this.host.post(item);
        this.wake(NoByte.gesture);
      } else if (!this.host.takes(item)) this.bytes = [...bytesOf(item)];
    }
  }
}
