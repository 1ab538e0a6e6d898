import { type Output, plainOutput } from '../../support/output.ts';
import type { Log } from '../console/logging.ts';
import type { TextStreams } from '../threads/streams.ts';
import { formatRecord, type Pairs, quote, type Tuple } from './records.ts';

type Sink = Pick<TextStreams, 'write' | 'flush'>;

/** All that goes to one client. Console text becomes stream records, a line in each. */
export class Channel implements TextStreams {
  readonly isTerminal = false;
  /** The open log file, which gets console text from the console and the records from here. */
  log: () => Log | undefined = () => undefined;
  private held = { sign: '~', text: '' };
  private delayed = '';

  constructor(private readonly sink: Sink) {}

  write(text: string): void {
    this.stream('~', text);
  }

  writeError(text: string): void {
    this.stream('&', text);
  }

  private stream(sign: '~' | '&', text: string): void {
    if (sign !== this.held.sign && this.held.text) this.release();
    for (const piece of text.split(/(?<=\n)/)) {
      this.held = { sign, text: this.held.text + piece };
      if (piece.endsWith('\n')) this.release();
    }
  }

  record(head: string, results?: Tuple | Pairs): void {
    this.release();
    this.send(formatRecord(head, results));
  }

  /** For news that is to follow the console's own line about it, if one comes. */
  recordAfterLine(head: string, results?: Tuple | Pairs): void {
    this.release();
    this.delayed = formatRecord(head, results);
  }

  prompt(): void {
    this.release();
    this.send('(gdb) \n');
    this.log()?.flush();
    this.sink.flush();
  }

  flush(): void {
    this.release();
    this.sink.flush();
  }

  private send(text: string): void {
    const log = this.log();
    log?.write(text);
    if (!log?.redirects.output) this.sink.write(text);
  }

  private release(): void {
    const { sign, text } = this.held;
    this.held = { sign, text: '' };
    if (text) this.sink.write(`${sign}${quote(text)}\n`);
    if (this.delayed) this.send(this.delayed);
    this.delayed = '';
  }
}

/** Plain console text, for a terminal that has no pager or colours of its own. */
export function outputTo(streams: TextStreams): Output {
  return plainOutput((text) => streams.write(text), {
    writeError: (text) => streams.writeError(text),
    flush: () => streams.flush(),
    isTerminal: streams.isTerminal,
  });
}
