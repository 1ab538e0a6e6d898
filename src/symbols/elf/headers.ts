import { Cursor } from '../../support/cursor.ts';
import { FormatError } from '../../support/errors.ts';
import type { Platform, Section, Segment } from '../model.ts';
import type { ByteSource } from './source.ts';

export const ET = { REL: 1, EXEC: 2, DYN: 3, CORE: 4 } as const;
export const PT = { LOAD: 1, DYNAMIC: 2, INTERP: 3, NOTE: 4 } as const;
export const SHT = {
  SYMTAB: 2,
  STRTAB: 3,
  RELA: 4,
  NOTE: 7,
  NOBITS: 8,
  REL: 9,
  DYNSYM: 11,
  VERSYM: 0x6fffffff,
} as const;
const SHF = { WRITE: 1, ALLOC: 2, EXECINSTR: 4, TLS: 0x400, COMPRESSED: 0x800 } as const;
const PF = { X: 1, W: 2 } as const;
const MAGIC = 0x7f454c46;
/** In a 16-bit field of the file header: the real number is in the first section header. */
export const EXTENDED = 0xffff;

/** The largest piece of a file that is read or inflated at once. */
export const MAX_SECTION_SIZE = 2 ** 31 - 1;

/** Addresses in these headers are link-time ones. */
export interface SectionHeader extends Section {
  readonly index: number;
  readonly type: number;
  readonly size: number;
  readonly link: number;
  readonly info: number;
  readonly alignment: number;
  readonly entrySize: number;
  readonly compressed: boolean;
}

export interface ProgramHeader extends Segment {
  readonly type: number;
}

export interface Headers {
  readonly platform: Platform;
  readonly type: number;
  readonly entry: bigint;
  readonly machineFlags: number;
  readonly sections: readonly SectionHeader[];
  readonly segments: readonly ProgramHeader[];
}

/** Reads a part of a file that its headers point to. `what` names the part in errors. */
export function readPart(source: ByteSource, offset: number, size: number, what: string): Uint8Array {
  if (offset + size > source.size) throw new FormatError(`${what} goes past the end of the file`);
  if (size > MAX_SECTION_SIZE) throw new FormatError(`${what} is larger than 2 GiB`);
  return source.read(offset, size);
}

function readPlatform(bytes: Uint8Array): Platform {
  const identity = new Cursor(bytes, 'big', 'the ELF header');
  const [magic, width, order] = [identity.u32(), identity.u8(), identity.u8()];
  if (magic !== MAGIC || ![1, 2].includes(width) || ![1, 2].includes(order))
    throw identity.error('bad identification', 0);
  const byteOrder = order === 1 ? 'little' : 'big';
  const machine = new Cursor(bytes, byteOrder, identity.name, 18).u16();
  return { machine, addressSize: width === 1 ? 4 : 8, byteOrder };
}

function readSection(cursor: Cursor, word: number, index: number, names?: Cursor): SectionHeader {
  const nameOffset = cursor.u32();
  const type = cursor.u32();
  const flags = cursor.unsigned(word);
  const start = cursor.bigUnsigned(word);
  const fileOffset = cursor.unsigned(word);
  const size = cursor.unsigned(word);
  const link = cursor.u32();
  const info = cursor.u32();
  return {
    name: names?.seek(nameOffset).string() ?? '',
    index,
    type,
    start,
    end: start + BigInt(size),
    fileOffset,
    size,
    link,
    info,
    alignment: cursor.unsigned(word),
    entrySize: cursor.unsigned(word),
    allocated: !!(flags & SHF.ALLOC),
    writable: !!(flags & SHF.WRITE),
    executable: !!(flags & SHF.EXECINSTR),
    threadLocal: !!(flags & SHF.TLS),
    compressed: !!(flags & SHF.COMPRESSED),
    hasContents: type !== SHT.NOBITS,
  };
}

function readSegment(cursor: Cursor, word: number): ProgramHeader {
  const type = cursor.u32();
  const earlyFlags = word === 8 ? cursor.u32() : undefined;
  const fileOffset = cursor.unsigned(word);
  const start = cursor.bigUnsigned(word);
  const loadOffset = cursor.bigUnsigned(word) - start;
  const fileSize = cursor.unsigned(word);
  const end = start + cursor.bigUnsigned(word);
  const flags = earlyFlags ?? cursor.u32();
  return {
    type,
    start,
    end,
    loadOffset,
    fileOffset,
    fileSize,
    writable: !!(flags & PF.W),
    executable: !!(flags & PF.X),
  };
}

/** Asked for just the segments, it also reads a file whose end is missing. */
export function readHeaders(source: ByteSource, wanted: 'all' | 'segments' = 'all'): Headers {
  const bytes = source.read(0, Math.min(ELF_HEADER_SIZE, source.size));
  const platform = readPlatform(bytes);
  const { addressSize: word, byteOrder } = platform;
  const header = new Cursor(bytes, byteOrder, 'the ELF header', 16);
  const type = header.u16();
  const entry = header.seek(24).bigUnsigned(word);
  const [segmentsAt, sectionsAt] = [header.unsigned(word), header.unsigned(word)];
  const machineFlags = header.u32();
  header.skip(2);
  const [segmentSize, segmentCount] = [header.u16(), header.u16()];
  const [sectionSize, sectionCount, namesIndex] = [header.u16(), header.u16(), header.u16()];

  const part = (offset: number, size: number, what: string): Cursor =>
    new Cursor(readPart(source, offset, size, what), byteOrder, what);
  const sectionTable = (count: number): Cursor => part(sectionsAt, count * sectionSize, 'the section table');
  const needsFirst = wanted === 'all' || segmentCount === EXTENDED;
  const first = sectionsAt && needsFirst ? readSection(sectionTable(1), word, 0) : undefined;
  const sections: SectionHeader[] = [];
  if (first && wanted === 'all') {
    const table = sectionTable(sectionCount || first.size);
    const section = (index: number, names?: Cursor): SectionHeader =>
      readSection(table.seek(index * sectionSize).take(sectionSize), word, index, names);
    const strings = section(namesIndex === EXTENDED ? first.link : namesIndex);
    const names = namesIndex ? part(strings.fileOffset, strings.size, 'the section names') : undefined;
    for (let index = 0; index < table.end / sectionSize; index++) sections.push(section(index, names));
  }

  const count = segmentCount === EXTENDED && first ? first.info : segmentCount;
  const table = part(segmentsAt, count * segmentSize, 'the program headers');
  const segments: ProgramHeader[] = [];
  while (!table.atEnd) segments.push(readSegment(table.take(segmentSize), word));
  return { platform, machineFlags, type, entry, sections, segments };
}

export const ELF_HEADER_SIZE = 64;

/** How long a file is, from its first bytes: linkers put the section headers last. */
export function imageSize(header: Uint8Array): number {
  const { addressSize: word, byteOrder } = readPlatform(header);
  const cursor = new Cursor(header, byteOrder, 'the ELF header');
  const sectionsAt = cursor.seek(24 + 2 * word).unsigned(word);
  return sectionsAt + cursor.seek(34 + 3 * word).u16() * cursor.u16();
}
