/* One file of the index cache: named parts, with a checksum for each page. docs/index-cache.md has the format. */
import { closeSync, constants, fstatSync, openSync, readSync, renameSync, rmSync, writeSync } from 'node:fs';
import { threadId } from 'node:worker_threads';
import { crc32 } from '../../support/crc32.ts';
import { PAGE_SIZE, sparseBytes } from '../elf/paged.ts';

/** The number goes up with any change to the layout, or to what the indexer records. */
const MAGIC = Buffer.from('gander index 1\n\0');
/** The sizes of the checksums and of the directory, and the checksum of both. */
const TRAILER_SIZE = 12;

interface Part {
  readonly offset: number;
  size: number;
  /** The position of its first page's checksum. */
  readonly firstPage: number;
}

interface Directory {
  /** Describes the file that the entry was made from. */
  readonly stamp: string;
  readonly parts: Record<string, Part | undefined>;
}

/** The cache is only ever a help, so what the system refuses counts as a miss. */
export function unlessRefused<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch (error) {
    if ((error as NodeJS.ErrnoException).syscall === undefined) throw error;
    return undefined;
  }
}

function readFully(descriptor: number, bytes: Uint8Array, offset: number): boolean {
  let done = 0;
  for (let count = -1; done < bytes.length && count !== 0; done += count)
    count = unlessRefused(() => readSync(descriptor, bytes, done, bytes.length - done, offset + done)) ?? 0;
  return done === bytes.length;
}

export class CacheEntry {
  private isDiscarded = false;

  private constructor(
    private readonly path: string,
    private descriptor: number | undefined,
    private readonly parts: Directory['parts'],
    private readonly checksums: Buffer,
  ) {}

  /** Undefined unless the file is whole, of this version, and made from what `stamp` describes. */
  static open(path: string, stamp: string): CacheEntry | undefined {
    const descriptor = unlessRefused(() => openSync(path, constants.O_RDONLY | constants.O_NONBLOCK));
    if (descriptor === undefined) return undefined;
    const tables = readTables(descriptor);
    if (tables?.directory.stamp === stamp)
      return new CacheEntry(path, descriptor, tables.directory.parts, tables.checksums);
    closeSync(descriptor);
    return undefined;
  }

  sizeOf(name: string): number | undefined {
    return this.parts[name]?.size;
  }

  /** Reads whole pages of a part. False if they are damaged. */
  read(name: string, pages: Uint8Array, offset: number): boolean {
    const { descriptor, checksums } = this;
    const part = this.parts[name];
    if (!part || descriptor === undefined || !readFully(descriptor, pages, part.offset + offset))
      return false;
    for (let at = 0, page = part.firstPage + offset / PAGE_SIZE; at < pages.length; at += PAGE_SIZE, page++)
      if (crc32(pages.subarray(at, at + PAGE_SIZE)) !== checksums.readUInt32LE(page * 4)) return false;
    return true;
  }

  /** Undefined if the part is missing, or is damaged, and then the entry is discarded. */
  whole(name: string): Uint8Array | undefined {
    const size = this.sizeOf(name);
    if (size === undefined) return undefined;
    const bytes = sparseBytes(size);
    if (this.read(name, bytes, 0)) return bytes;
    this.discard();
    return undefined;
  }

  /** Removes a damaged entry, to be made again. What is sound in it can still be read. */
  discard(): void {
    if (!this.isDiscarded) unlessRefused(() => rmSync(this.path, { force: true }));
    this.isDiscarded = true;
  }

  close(): void {
    if (this.descriptor !== undefined) closeSync(this.descriptor);
    this.descriptor = undefined;
  }
}

function readTables(descriptor: number): { directory: Directory; checksums: Buffer } | undefined {
  const { size } = fstatSync(descriptor);
  const read = (offset: number, length: number): Buffer | undefined => {
    const bytes = offset < 0 ? undefined : Buffer.alloc(length);
    return bytes && readFully(descriptor, bytes, offset) ? bytes : undefined;
  };
  const trailer = read(0, MAGIC.length)?.equals(MAGIC) && read(size - TRAILER_SIZE, TRAILER_SIZE);
  if (!trailer) return undefined;
  const split = trailer.readUInt32LE(0);
  const length = split + trailer.readUInt32LE(4);
  const tables = length > split && read(size - TRAILER_SIZE - length, length);
  if (!tables || crc32(tables) !== trailer.readUInt32LE(8)) return undefined;
  const directory = JSON.parse(tables.toString('utf8', split)) as Directory;
  return { directory, checksums: tables.subarray(0, split) };
}

/** Writes an entry under another name, and renames it when it is whole. After a failure it does nothing. */
export class EntryWriter {
  private readonly draft: string;
  private descriptor: number | undefined;
  private size = 0;
  private readonly parts: Directory['parts'] = {};
  private readonly checksums: number[] = [];

  constructor(
    private readonly path: string,
    private readonly stamp: string,
  ) {
    this.draft = `${path}.${process.pid}-${threadId}`;
    this.descriptor = unlessRefused(() => openSync(this.draft, 'wx', 0o600));
    this.write(MAGIC);
  }

  get isOpen(): boolean {
    return this.descriptor !== undefined;
  }

  /** A part may come in pieces, one straight after another, of which all but the last are whole pages. */
  append(name: string, { buffer, byteOffset, byteLength }: ArrayBufferView): void {
    if (!this.isOpen) return;
    const bytes = new Uint8Array(buffer, byteOffset, byteLength);
    const part = (this.parts[name] ??= { offset: this.size, size: 0, firstPage: this.checksums.length });
    part.size += bytes.length;
    for (let at = 0; at < bytes.length; at += PAGE_SIZE)
      this.checksums.push(crc32(bytes.subarray(at, at + PAGE_SIZE)));
    this.write(bytes);
  }

  commit(): void {
    const checksums = Buffer.alloc(this.checksums.length * 4);
    this.checksums.forEach((checksum, page) => checksums.writeUInt32LE(checksum, page * 4));
    const directory = Buffer.from(JSON.stringify({ stamp: this.stamp, parts: this.parts }));
    const trailer = Buffer.alloc(TRAILER_SIZE);
    trailer.writeUInt32LE(checksums.length, 0);
    trailer.writeUInt32LE(directory.length, 4);
    trailer.writeUInt32LE(crc32(directory, crc32(checksums)), 8);
    this.write(Buffer.concat([checksums, directory, trailer]));
    if (this.isOpen) unlessRefused(() => renameSync(this.draft, this.path));
    this.close();
  }

  /** Removes what has not been committed. */
  close(): void {
    const { descriptor } = this;
    if (descriptor === undefined) return;
    this.descriptor = undefined;
    unlessRefused(() => closeSync(descriptor));
    unlessRefused(() => rmSync(this.draft, { force: true }));
  }

  private write(bytes: Uint8Array): void {
    const { descriptor } = this;
    for (let done = 0; descriptor !== undefined && done < bytes.length;) {
      const count = unlessRefused(() => writeSync(descriptor, bytes, done));
      if (!count) return this.close();
      done += count;
    }
    this.size += bytes.length;
  }
}
