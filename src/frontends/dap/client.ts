import { basename, isAbsolute } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { DebugProtocol } from '@vscode/debugprotocol';
import type { Sources } from '../../control/sources.ts';
import type { Declaration } from '../../symbols/model.ts';
import type { TextStreams } from '../threads/streams.ts';
import { event, type Outbound } from './messages.ts';

/** All that goes to the client, in its own way of counting. Console text becomes output events. */
export class Client implements TextStreams {
  readonly isTerminal = false;
  traits: Partial<DebugProtocol.InitializeRequestArguments> = {};
  private text = '';
  /** Events that wait for a response to go first. The first is `initialize`'s. */
  private held: Outbound[] | undefined = [];
  private isCapturing = false;

  constructor(private readonly deliver: (message: Outbound) => void) {}

  get firstLine(): number {
    return this.traits.linesStartAt1 === false ? 0 : 1;
  }

  get firstColumn(): number {
    return this.traits.columnsStartAt1 === false ? 0 : 1;
  }

  pathFrom(given: string): string {
    return given.startsWith('file:///') ? fileURLToPath(given) : given;
  }

  place(sources: Sources, { file, line }: Declaration): { source: DebugProtocol.Source; line: number } {
    const name = sources.fullName(file);
    const path = this.traits.pathFormat === 'uri' ? pathToFileURL(name).href : name;
    const presentationHint = sources.find(file) ? undefined : 'deemphasize';
    // A relative path that leads nowhere here would lead the editor to some other file.
    return {
      source: { name: basename(name), path: isAbsolute(name) ? path : undefined, presentationHint },
      line: line - 1 + this.firstLine,
    };
  }

  write(text: string): void {
    this.text += text;
  }

  writeError(text: string): void {
    this.write(text);
  }

  flush(): void {
    if (this.isCapturing || this.text === '') return;
    this.send(event('output', { category: 'console', output: this.takeText() }));
  }

  notify(name: string, body?: object): void {
    this.flush();
    this.send(event(name, body));
  }

  hold(): void {
    this.held ??= [];
  }

  respond(response: Outbound): void {
    this.deliver(response);
    this.release();
  }

  /** The console text of an action, but for what comes once it has run the program. */
  capture(action: () => void): string {
    this.flush();
    this.isCapturing = true;
    try {
      action();
      return this.isCapturing ? this.takeText() : '';
    } finally {
      this.isCapturing = false;
    }
  }

  /** A console command has set the program going, and may not be done for a long time. */
  stopCapturing(): void {
    if (!this.isCapturing) return;
    this.isCapturing = false;
    this.release();
  }

  private release(): void {
    for (const message of this.held ?? []) this.deliver(message);
    this.held = undefined;
  }

  private takeText(): string {
    const { text } = this;
    this.text = '';
    return text;
  }

  private send(message: Outbound): void {
    if (this.held) this.held.push(message);
    else this.deliver(message);
  }
}
