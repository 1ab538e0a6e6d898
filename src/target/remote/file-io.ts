import { spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import { constants } from 'node:os';
import { resolve } from 'node:path';
import { type Field, packFields } from '../../support/bytes.ts';
import { MemoryError } from '../../support/errors.ts';
import { decodeText, encodeText } from '../../support/text.ts';
import { type Memory, readMemory } from '../memory.ts';
import { LINUX_ENAMETOOLONG, OPEN, PROTOCOL_ENAMETOOLONG } from './host-io.ts';

/** Standard input, output and error. A number is a descriptor. */
export type ShellStreams = readonly ('inherit' | 'ignore' | number)[];

/** What the debugger lends to a program that has no system of its own. */
export interface FileIoHost {
  directory(): string;
  allowsSystem(): boolean;
  shellStreams(): ShellStreams;
  print(text: string): void;
  /** Undefined at the end of the input. */
  readLine(): string | undefined;
}

interface OpenFile {
  readonly descriptor: number;
  position: number;
}

const { EBADF, EFAULT, EINVAL, ENODEV, ENOSYS, EPERM, ESPIPE } = constants.errno;
const [LONGEST_PATH, LARGEST_TRANSFER, MOST_FILES] = [4096, 1 << 24, 256];
const CONSOLE_MODE = 0o20600;

class CallError extends Error {
  constructor(readonly errno: number) {
    super();
  }
}

function hostFlags(flags: number): number {
  const { O_WRONLY, O_RDWR, O_APPEND, O_CREAT, O_TRUNC, O_EXCL, O_NONBLOCK } = fs.constants;
  const host = {
    write: O_WRONLY,
    readWrite: O_RDWR,
    append: O_APPEND,
    create: O_CREAT,
    truncate: O_TRUNC,
    exclusive: O_EXCL,
  };
  const names = Object.keys(OPEN) as (keyof typeof OPEN)[];
  return names.reduce((all, name) => (flags & OPEN[name] ? all | host[name] : all), O_NONBLOCK);
}

function encodeStatus(status: fs.Stats | undefined): Uint8Array {
  const {
    ino = 0,
    mode = CONSOLE_MODE,
    nlink = 1,
    uid = 0,
    gid = 0,
    size = 0,
    blksize = 512,
    blocks = 0,
  } = status ?? {};
  const times = [status?.atimeMs, status?.mtimeMs, status?.ctimeMs].map((time = 0) =>
    Math.floor(time / 1000),
  );
  const fields = (width: number, ...values: number[]): Field[] => values.map((value) => [value, width]);
  return packFields(
    'big',
    ...fields(4, status ? 0 : 1, ino, mode, nlink, uid, gid, 0),
    ...fields(8, size, blksize, blocks),
    ...fields(4, ...times),
  );
}

/** Serves the system calls that a target makes through F packets. Descriptors 0 to 2 are the console. */
export class FileIo {
  private readonly files = new Map<number, OpenFile | 'console'>([0, 1, 2].map((each) => [each, 'console']));
  private typed: Uint8Array = new Uint8Array();

  constructor(private readonly host: FileIoHost) {}

  /** The packet that answers a request. */
  serve(request: string, memory: Memory): string {
    const [name, ...fields] = request.slice(1).split(',');
    try {
      return `F${this.call(name, fields, memory).toString(16)}`;
    } catch (error) {
      const errno = error instanceof MemoryError ? EFAULT : Math.abs((error as CallError).errno);
      if (Number.isNaN(errno)) throw error;
      return `F-1,${(errno === LINUX_ENAMETOOLONG ? PROTOCOL_ENAMETOOLONG : errno).toString(16)}`;
    }
  }

  close(): void {
    for (const number of [...this.files.keys()]) this.closeFile(number);
  }

  private call(name: string, fields: readonly string[], memory: Memory): number {
    const big = (field = ''): bigint => {
      if (!/^-?[\da-f]{1,16}$/i.test(field)) throw new CallError(EINVAL);
      return BigInt(`0x${field.replace('-', '')}`) * (field[0] === '-' ? -1n : 1n);
    };
    const number = (index: number): number => Number(big(fields[index]));
    const text = (index: number): string => {
      const [address, length] = (fields[index] ?? '').split('/').map(big);
      if (!(length >= 0n && length <= LONGEST_PATH)) throw new CallError(LINUX_ENAMETOOLONG);
      return decodeText(readMemory(memory, address, Number(length))).split('\0')[0];
    };
    const path = (index: number): string => resolve(this.host.directory(), text(index));
    const store = (index: number, bytes: Uint8Array): number => {
      if (big(fields[index]) !== 0n) memory.write(big(fields[index]), bytes);
      return 0;
    };
    const count = (): number => Math.max(0, Math.min(number(2), LARGEST_TRANSFER));
    switch (name) {
      case 'open':
        return this.open(path(0), number(1), number(2));
      case 'close':
        return this.closeFile(number(0));
      case 'read': {
        const bytes = this.read(this.file(number(0)), count());
        return store(1, bytes) + bytes.length;
      }
      case 'write':
        return this.write(this.file(number(0)), readMemory(memory, big(fields[1]), count()));
      case 'lseek':
        return this.seek(this.file(number(0)), number(1), number(2));
      case 'rename':
        return fs.renameSync(ordinary(path(0)), ordinary(path(1))) ?? 0;
      case 'unlink':
        return fs.unlinkSync(ordinary(path(0))) ?? 0;
      case 'stat':
        return store(1, encodeStatus(fs.statSync(ordinary(path(0)))));
      case 'fstat': {
        const file = this.file(number(0));
        return store(1, encodeStatus(file === 'console' ? undefined : fs.fstatSync(file.descriptor)));
      }
      case 'gettimeofday': {
        const now = Date.now();
        return store(0, packFields('big', [Math.floor(now / 1000), 4], [(now % 1000) * 1000, 8]));
      }
      case 'isatty':
        return Number(this.file(number(0)) === 'console');
      case 'system':
        return this.system(text(0));
      default:
        throw new CallError(ENOSYS);
    }
  }

  private file(number: number): OpenFile | 'console' {
    const file = this.files.get(number);
    if (!file) throw new CallError(EBADF);
    return file;
  }

  private open(path: string, flags: number, mode: number): number {
    let number = 3;
    while (this.files.has(number)) number++;
    if (number >= MOST_FILES) throw new CallError(constants.errno.EMFILE);
    this.files.set(number, {
      descriptor: fs.openSync(ordinary(path), hostFlags(flags), mode & 0o777),
      position: 0,
    });
    return number;
  }

  private closeFile(number: number): number {
    const file = this.file(number);
    this.files.delete(number);
    if (file !== 'console') fs.closeSync(file.descriptor);
    return 0;
  }

  private read(file: OpenFile | 'console', count: number): Uint8Array {
    if (file === 'console') {
      const line = this.typed.length > 0 ? undefined : this.host.readLine();
      const all = line === undefined ? this.typed : encodeText(`${line}\n`);
      this.typed = all.subarray(count);
      return all.subarray(0, count);
    }
    const bytes = new Uint8Array(count);
    const length = fs.readSync(file.descriptor, bytes, 0, count, file.position);
    file.position += length;
    return bytes.subarray(0, length);
  }

  private write(file: OpenFile | 'console', bytes: Uint8Array): number {
    if (file === 'console') {
      this.host.print(decodeText(bytes));
      return bytes.length;
    }
    const length = fs.writeSync(file.descriptor, bytes, 0, bytes.length, file.position);
    file.position += length;
    return length;
  }

  private seek(file: OpenFile | 'console', offset: number, whence: number): number {
    if (file === 'console') throw new CallError(ESPIPE);
    const position = [0, file.position, fs.fstatSync(file.descriptor).size][whence] + offset;
    if (!(position >= 0 && Number.isSafeInteger(position))) throw new CallError(EINVAL);
    return (file.position = position);
  }

  /** With no command, it asks whether there is a shell. */
  private system(command: string): number {
    const allowed = this.host.allowsSystem();
    if (command === '') return Number(allowed);
    if (!allowed) throw new CallError(EPERM);
    return (
      spawnSync('/bin/sh', ['-c', command], {
        cwd: this.host.directory(),
        stdio: [...this.host.shellStreams()],
      }).status ?? 127
    );
  }
}

/** The target is kept away from devices, pipes and sockets. */
function ordinary(path: string): string {
  const status = fs.statSync(path, { throwIfNoEntry: false });
  if (status && !status.isFile() && !status.isDirectory()) throw new CallError(ENODEV);
  return path;
}
