import { statSync } from 'node:fs';
import { Cursor } from '../../support/cursor.ts';
import {
  attempt,
  DebuggerError,
  FormatError,
  MemoryError,
  orUndefined,
  withFileErrors,
} from '../../support/errors.ts';
import { cached } from '../../support/lazy.ts';
import { ET, type Headers, PT, readHeaders, readPart } from '../../symbols/elf/headers.ts';
import { buildIdInHead, type Note, readNotes } from '../../symbols/elf/notes.ts';
import { FileSource } from '../../symbols/elf/source.ts';
import type { AddressRange, Segment } from '../../symbols/model.ts';
import { countLeading, RangeMap } from '../../symbols/search.ts';
import { readPieces } from '../memory.ts';
import type { Target } from '../target.ts';
import type { FileMapping } from './notes.ts';
import { CoreProcess } from './process.ts';

const HEAD_SIZE = 4096;
const NOTHING = new Uint8Array();

export interface CoreOptions {
  /** The executable and libraries, for what the core leaves out because they have it. */
  readonly programFiles: Target;
  /** Where a file that the process had mapped is on this machine. */
  locate(path: string): string;
  readonly writable: boolean;
  warn(message: string): void;
}

function within({ end }: AddressRange, address: bigint, length: number): number {
  return Math.min(length, Number(end - address));
}

function isFile(path: string): boolean {
  return orUndefined(() => withFileErrors(path, () => statSync(path).isFile())) ?? false;
}

/** A dead process. Opening it reads the headers and notes, and memory is read when it is asked for. */
export class CoreTarget implements Target {
  readonly kind = 'core';
  readonly process: CoreProcess;
  readonly segments: readonly Segment[];
  private readonly source: FileSource;
  private readonly segmentMap: RangeMap<Segment>;
  private readonly mappingMap: RangeMap<FileMapping>;
  private readonly mappedFiles = new Map<string, FileSource | undefined>();

  constructor(
    readonly path: string,
    private readonly options: CoreOptions,
  ) {
    this.source = new FileSource(path);
    try {
      const headers = orUndefined(() => readHeaders(this.source, 'segments'));
      if (headers?.type !== ET.CORE)
        throw new DebuggerError(`"${path}" is not a core dump: file format not recognized`);
      this.warnIfTruncated(headers);
      const process = attempt(() => new CoreProcess(this.readNotes(headers), headers.platform));
      if (process instanceof DebuggerError)
        throw new DebuggerError(`Cannot use core file "${path}": ${process.message}`);
      this.process = process;
      this.segments = headers.segments
        .filter(({ type }) => type === PT.LOAD)
        .sort((a, b) => Number(a.start - b.start));
    } catch (error) {
      this.source.close();
      throw error;
    }
    this.segmentMap = new RangeMap(this.segments);
    this.mappingMap = new RangeMap(this.process.mappings);
  }

  readMemory(address: bigint, length: number): Uint8Array {
    return readPieces((at, count) => this.readPiece(at, count), address, length);
  }

  writeMemory(address: bigint, bytes: Uint8Array): void {
    const segment = this.options.writable ? this.dumpedAt(address) : undefined;
    if (!segment) throw new MemoryError(address);
    const inside = Number(address - segment.start);
    const count = Math.min(bytes.length, segment.fileSize - inside);
    if (segment.fileOffset + inside + count > this.source.size) throw new MemoryError(address);
    // The rest goes first, so that a failure changes nothing.
    if (count < bytes.length) this.writeMemory(address + BigInt(count), bytes.subarray(count));
    this.source.write(segment.fileOffset + inside, bytes.subarray(0, count));
  }

  /** The build of the file that the process had mapped at an address, if the core kept its first page. */
  buildIdAt(address: bigint): string | undefined {
    const path = this.mappingMap.at(address)?.path;
    const head = this.process.mappings.findLast(
      (each) => each.path === path && each.offset === 0n && each.start <= address,
    );
    const segment = head && this.dumpedAt(head.start);
    return segment && buildIdInHead(this.readDumped(segment, head.start, HEAD_SIZE));
  }

  /** The mapped files that are gone, and that the core has no whole copy of. */
  missingFiles(): string[] {
    const needed = this.process.mappings.filter(({ end }) => !this.dumpedAt(end - 1n));
    return [...new Set(needed.map(({ path }) => path))].filter((path) => !isFile(this.options.locate(path)));
  }

  close(): void {
    for (const source of [this.source, ...this.mappedFiles.values()]) source?.close();
  }

  private warnIfTruncated({ segments }: Headers): void {
    const { size } = this.source;
    const wanted = segments.reduce(
      (most, each) => Math.max(most, each.fileSize && each.fileOffset + each.fileSize),
      0,
    );
    if (wanted > size)
      this.options.warn(`Core file "${this.path}" is truncated: it has ${size} of its ${wanted} bytes.`);
  }

  /** As many as are whole. */
  private readNotes({ segments, platform }: Headers): Note[] {
    const notes: Note[] = [];
    for (const { type, fileOffset, fileSize } of segments) {
      const size = Math.min(fileSize, this.source.size - fileOffset);
      if (type !== PT.NOTE || size <= 0) continue;
      const bytes = readPart(this.source, fileOffset, size, 'the list of notes');
      try {
        for (const note of readNotes(new Cursor(bytes, platform.byteOrder, 'the notes'))) notes.push(note);
      } catch (error) {
        if (!(error instanceof FormatError)) throw error;
        this.options.warn(`Core file "${this.path}" is damaged: ${error.message}.`);
      }
    }
    return notes;
  }

  private dumpedAt(address: bigint): Segment | undefined {
    const segment = this.segmentMap.at(address);
    return segment && address - segment.start < segment.fileSize ? segment : undefined;
  }

  private readDumped({ start, fileOffset, fileSize }: Segment, address: bigint, length: number): Uint8Array {
    const offset = fileOffset + Number(address - start);
    const count = Math.min(length, Math.min(fileOffset + fileSize, this.source.size) - offset);
    return count > 0 ? this.source.read(offset, count) : NOTHING;
  }

  private readPiece(address: bigint, wanted: number): Uint8Array {
    const { segments } = this;
    const dumped = this.dumpedAt(address);
    // What was dumped and then cut off had changed, so the files cannot stand in for it.
    if (dumped) return this.readDumped(dumped, address, wanted);
    const next = segments.at(countLeading(segments.length, (index) => segments[index].start <= address));
    const length = next ? Math.min(wanted, Number(next.start - address)) : wanted;
    const fromProgram = this.options.programFiles.readMemory(address, length);
    if (fromProgram.length > 0) return fromProgram;
    const mapping = this.mappingMap.at(address);
    if (mapping) return this.readMapped(mapping, address, within(mapping, address, length));
    // The kernel does not write out memory that was never touched.
    const untouched = this.segmentMap.at(address);
    return untouched ? new Uint8Array(within(untouched, address, length)) : NOTHING;
  }

  private readMapped(mapping: FileMapping, address: bigint, length: number): Uint8Array {
    const path = this.options.locate(mapping.path);
    const source = cached(this.mappedFiles, path, () => this.openMapped(path, mapping));
    const offset = Number(mapping.offset + address - mapping.start);
    const count = Math.min(length, (source?.size ?? 0) - offset);
    return (source && count > 0 && orUndefined(() => source.read(offset, count))) || NOTHING;
  }

  private openMapped(path: string, { start }: FileMapping): FileSource | undefined {
    // Merely opening a device can have effects.
    const source = isFile(path) ? orUndefined(() => new FileSource(path)) : undefined;
    const id = this.buildIdAt(start);
    if (!source || !id || buildIdInHead(source.read(0, Math.min(HEAD_SIZE, source.size))) === id)
      return source;
    source.close();
    return undefined;
  }
}
