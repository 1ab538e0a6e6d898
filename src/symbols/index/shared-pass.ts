/* A pass over .debug_info that two threads can share, and that can begin before the section has been inflated. */
import type { MessagePort } from 'node:worker_threads';
import { Cursor } from '../../support/cursor.ts';
import { FormatError } from '../../support/errors.ts';
import { AT } from '../dwarf/constants.ts';
import { UNIT_HEAD_SIZE, readUnitHeader } from '../dwarf/unit-header.ts';
import { DwarfUnit } from '../dwarf/unit.ts';
import { inflateIntoSpans, type Span } from '../elf/checkpoints.ts';
import type { ElfFile } from '../elf/file.ts';
import type { SectionHeader } from '../elf/headers.ts';
import type { PagedBytes } from '../elf/paged.ts';
import type { IndexColumns } from './columns.ts';
import type { Indexer } from './indexer.ts';

/** What the threads share: how much is inflated, where the first unclaimed unit is, and the worker's state. */
export const Cell = { inflated: 0, unclaimed: 1, state: 2 } as const;
export const State = { working: 0, done: 1, failed: 2 } as const;

/** What the worker is given. */
export interface Assignment {
  readonly path: string;
  /** Tells whether the path still leads to the file that the engine has open. */
  readonly stamp: string;
  readonly cells: Int32Array;
  /** Where to inflate the section, if it is compressed. */
  readonly inflated?: Uint8Array;
  /** For its share. */
  readonly port: MessagePort;
}

/** What the worker hands in. */
export interface Share {
  readonly rows: IndexColumns;
  readonly starts: readonly number[];
  readonly spans?: readonly Span[];
}

/** Only zlib can be inflated in steps, and has spans. */
export function inflateInto(
  bytes: Uint8Array,
  file: ElfFile,
  section: SectionHeader,
  advance: (size: number) => void,
): Span[] | undefined {
  const stream = file.packing(section)?.zlibStream;
  if (stream) return inflateIntoSpans({ source: file.source, ...stream }, bytes, advance);
  bytes.set(file.unpacked(section));
  advance(bytes.length);
  return undefined;
}

/**
 * Indexes each unit that no other thread has claimed, and gives their offsets.
 * Anything unusual is a FormatError, after which the ordinary reader, which can warn and go on, takes over.
 */
export function indexUnclaimed(
  indexer: Indexer,
  bytes: PagedBytes,
  cells: Int32Array,
  report: () => void,
): number[] {
  const { info } = indexer;
  const starts: number[] = [];
  const section = new Cursor(bytes.data, info.file.platform.byteOrder, '.debug_info');
  for (let offset; (offset = Atomics.load(cells, Cell.unclaimed)) < section.end;) {
    report();
    bytes.need(offset, offset + UNIT_HEAD_SIZE);
    const header = readUnitHeader(section.seek(offset));
    if (Atomics.compareExchange(cells, Cell.unclaimed, offset, section.offset) !== offset || !header)
      continue;
    const unit = new DwarfUnit(info, info.sections, 0, header, bytes);
    if (unit.root.own(AT.dwo_name) ?? unit.root.own(AT.GNU_dwo_name))
      throw new FormatError('a unit whose entries are in another file');
    indexer.scan(unit);
    starts.push(offset);
  }
  return starts;
}
