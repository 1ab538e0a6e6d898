import { DebuggerError, describeErrno, orUndefined } from '../../support/errors.ts';
import type { InterruptFlag } from '../../support/interrupt.ts';
import { decodeText } from '../../support/text.ts';
import type { Client } from '../protocol/client.ts';
import { badReply, escapeBinary, textToHex, unescapeBinary } from '../protocol/packets.ts';
import type { TargetFiles } from '../target.ts';

/** The protocol's own flags for opening a file. */
export const OPEN = {
  write: 0x1,
  readWrite: 0x2,
  append: 0x8,
  create: 0x200,
  truncate: 0x400,
  exclusive: 0x800,
} as const;
/** The protocol's error numbers are Linux's, but for this one. */
export const PROTOCOL_ENAMETOOLONG = 91;
export const LINUX_ENAMETOOLONG = 36;
const ENOSYS = 38;
/** A stub that never reports the end of a file must not fill our memory. */
const LARGEST_FILE = 2 ** 31 - 1;

/** The target's files, through vFile packets. */
export class HostIo implements TargetFiles {
  /** Until the stub has shown otherwise. */
  isSupported = true;

  constructor(
    private readonly client: Client,
    private readonly interrupt: InterruptFlag,
  ) {}

  read(path: string, limit?: number): Uint8Array | undefined {
    return orUndefined(() => this.download(path, limit));
  }

  readLink(path: string): string | undefined {
    return orUndefined(() => decodeText(this.call(`readlink:${textToHex(path)}`).data));
  }

  /** With a limit, only that much of the start. */
  download(path: string, limit = Infinity): Uint8Array {
    return this.withFile(path, 0, (descriptor) => {
      const pieces: Uint8Array[] = [];
      for (let offset = 0; offset < limit;) {
        this.interrupt.poll();
        // The stub sends less if escapes would make this too long for a packet.
        const count = Math.min(limit - offset, 2 * this.client.dataSize);
        const { data } = this.call(`pread:${descriptor},${count.toString(16)},${offset.toString(16)}`);
        if (data.length === 0) break;
        pieces.push(data);
        offset += data.length;
        if (offset > LARGEST_FILE) throw new DebuggerError(`${path} is larger than 2 GiB.`);
      }
      return new Uint8Array(Buffer.concat(pieces));
    });
  }

  upload(path: string, bytes: Uint8Array): void {
    this.withFile(path, OPEN.write | OPEN.create | OPEN.truncate, (descriptor) => {
      for (let offset = 0; offset < bytes.length;) {
        this.interrupt.poll();
        const piece = escapeBinary(bytes.subarray(offset, offset + this.client.dataSize));
        const { result } = this.call(`pwrite:${descriptor},${offset.toString(16)},${piece}`);
        if (result === 0) throw new DebuggerError(`Remote write of ${path} made no progress.`);
        offset += result;
      }
    });
  }

  delete(path: string): void {
    this.call(`unlink:${textToHex(path)}`);
  }

  private withFile<T>(path: string, flags: number, use: (descriptor: string) => T): T {
    const descriptor = this.call(`open:${textToHex(path)},${flags.toString(16)},1c0`).result.toString(16);
    try {
      return use(descriptor);
    } finally {
      orUndefined(() => this.call(`close:${descriptor}`));
    }
  }

  private call(request: string): { result: number; data: Uint8Array } {
    const reply = this.client.request(`vFile:${request}`);
    const match = /^F(-?[\da-f]+)(?:,([\da-f]+))?(?:;(.*))?$/is.exec(reply);
    if (request.startsWith('open')) this.isSupported = reply !== '';
    if (reply !== '' && !match) throw badReply(reply);
    const result = parseInt(match?.[1] ?? '-1', 16);
    if (result >= 0) return { result, data: unescapeBinary(match?.[3] ?? '') };
    const errno = match ? parseInt(match[2], 16) : ENOSYS;
    const reason = describeErrno(errno === PROTOCOL_ENAMETOOLONG ? LINUX_ENAMETOOLONG : errno);
    throw new DebuggerError(`Remote I/O error: ${reason}`);
  }
}
