import type { TargetDescription } from '../../arch/description.ts';
import { DebuggerError, orUndefined } from '../../support/errors.ts';
import { decodeText } from '../../support/text.ts';
import type { Process, ThreadId, ThreadListing } from '../target.ts';
import { failure, type Client } from './client.ts';
import { escapeBinary, hexToText, isErrorReply } from './packets.ts';
import type { RemoteRegisters } from './registers.ts';
import { parseThreadId } from './stop-reply.ts';
import { openingTags } from './xml.ts';

const MOST_THREADS = 1 << 20;

/** The threads of all the stub's processes. Empty if it knows of no threads. */
export function listThreads(client: Client): ThreadListing[] {
  const { pid } = client.lastThread;
  const document = client.transfer('threads');
  if (document)
    return openingTags(decodeText(document))
      .filter((tag) => tag.name === 'thread')
      .map(({ attributes, text }) => ({
        id: parseThreadId(attributes.get('id') ?? '', pid),
        name: attributes.get('name'),
        details: text,
      }));
  const threads: ThreadListing[] = [];
  for (
    let reply = client.optional('qfThreadInfo', 'qfThreadInfo');
    reply[0] === 'm';
    reply = client.request('qsThreadInfo')
  ) {
    for (const id of reply.slice(1).split(',').filter(Boolean)) threads.push({ id: parseThreadId(id, pid) });
    if (threads.length > MOST_THREADS || reply === 'm')
      throw new DebuggerError("The target's list of threads has no end.");
  }
  return threads;
}

export class RemoteProcess implements Process {
  readonly registerNames: ReadonlySet<string>;
  private listing?: { readonly runs: number; readonly threads: ThreadListing[] };
  private knownVector?: { readonly bytes: Uint8Array | undefined };
  fileRoot: string | undefined;

  constructor(
    private readonly client: Client,
    private readonly registers: RemoteRegisters,
    readonly pid: number,
    readonly attached: boolean,
    readonly description?: TargetDescription,
  ) {
    this.registerNames = new Set(registers.layout.keys());
  }

  get announcesThreads(): boolean {
    return this.client.supports('gander');
  }

  threads(): ThreadListing[] {
    const { client } = this;
    if (this.listing?.runs !== client.runs || this.announcesThreads)
      this.listing = {
        runs: client.runs,
        threads: listThreads(client).filter(({ id }) => id.pid === this.pid),
      };
    return this.listing.threads.length > 0 || this.announcesThreads
      ? this.listing.threads
      : [{ id: client.lastThread }];
  }

  threadDetails(thread: ThreadId): string | undefined {
    const { client } = this;
    if (!client.hasThreads || this.announcesThreads) return undefined;
    const listed = this.threads().find(({ id }) => id.tid === thread.tid)?.details;
    const ask = (): string =>
      client.optional('qThreadExtraInfo', `qThreadExtraInfo,${client.formatThread(thread)}`);
    return (listed ?? orUndefined(() => hexToText(ask()))) || undefined;
  }

  /** The process has called exec. */
  forgetImage(): void {
    this.knownVector = undefined;
  }

  readRegister(thread: ThreadId, name: string): Uint8Array | undefined {
    return this.registers.read(thread, name);
  }

  prefetchRegisters(threads: readonly ThreadId[]): void {
    this.registers.prefetch(threads);
  }

  writeRegister(thread: ThreadId, name: string, bytes: Uint8Array): void {
    this.registers.write(thread, name, bytes);
  }

  auxiliaryVector(): Uint8Array | undefined {
    this.knownVector ??= {
      bytes: this.client.select({ pid: this.pid, tid: 0 }) ? this.client.transfer('auxv') : undefined,
    };
    return this.knownVector.bytes;
  }

  executablePath(): string | undefined {
    const path = this.client.transfer('exec-file', this.client.isMultiprocess ? this.pid.toString(16) : '');
    return path && decodeText(path);
  }

  readSignalInfo(thread: ThreadId): Uint8Array | undefined {
    return this.client.select(thread) ? this.client.transfer('siginfo') : undefined;
  }

  writeSignalInfo(thread: ThreadId, bytes: Uint8Array): void {
    if (!this.client.select(thread)) throw new DebuggerError('Unable to write siginfo');
    const reply = this.client.request(`qXfer:siginfo:write::0:${escapeBinary(bytes)}`);
    if (reply === '' || isErrorReply(reply)) throw failure(reply);
  }
}
