import { DebuggerError } from '../../support/errors.ts';
import { decodeText } from '../../support/text.ts';
import type { Process, ThreadId, ThreadListing } from '../target.ts';
import { failure, type Client } from './client.ts';
import { escapeBinary, isErrorReply } from './packets.ts';
import type { RemoteRegisters } from './registers.ts';
import { parseThreadId } from './stop-reply.ts';
import { openingTags } from './xml.ts';

export class RemoteProcess implements Process {
  readonly registerNames: ReadonlySet<string>;
  fileRoot: string | undefined;

  constructor(
    private readonly client: Client,
    private readonly registers: RemoteRegisters,
    readonly pid: number,
    readonly attached: boolean,
  ) {
    this.registerNames = new Set(registers.layout.keys());
  }

  threads(): ThreadListing[] {
    const document = this.client.transfer('threads');
    if (!document) throw new DebuggerError('The remote target cannot list its threads.');
    return openingTags(decodeText(document))
      .filter((tag) => tag.name === 'thread')
      .map(({ attributes }) => ({
        id: parseThreadId(attributes.get('id') ?? ''),
        name: attributes.get('name'),
      }))
      .filter(({ id }) => id.pid === this.pid);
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
    return this.client.select({ pid: this.pid, tid: 0 }) ? this.client.transfer('auxv') : undefined;
  }

  executablePath(): string | undefined {
    const path = this.client.transfer('exec-file', this.pid.toString(16));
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
