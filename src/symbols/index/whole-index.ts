import { FormatError } from '../../support/errors.ts';
import { DebugInfo } from '../dwarf/debug-info.ts';
import type { Inflated } from '../elf/checkpoints.ts';
import type { ElfFile } from '../elf/file.ts';
import type { SectionHeader } from '../elf/headers.ts';
import { PagedBytes, sparseBytes } from '../elf/paged.ts';
import type { OpenOptions } from '../options.ts';
import type { IndexColumns } from './columns.ts';
import { hashStrings, Indexer } from './indexer.ts';
import { withProgress } from './progress.ts';
import { SecondThread } from './second-thread.ts';
import { Cell, indexUnclaimed, inflateInto } from './shared-pass.ts';

/** From this size, a section is worth a second thread, and too large to be stored inflated. */
export const LARGE_SECTION = 16 << 20;

export interface WholeIndex {
  readonly columns: IndexColumns;
  /** Where each unit begins, in order. */
  readonly starts: Int32Array;
  /** .debug_info and .debug_str, by name, if they had to be inflated. */
  readonly inflated: ReadonlyMap<string, Inflated>;
}

/** Other work, for the time in which the second thread gets ahead. It is given .debug_str, if that is large. */
type Meanwhile = (strings: Inflated | undefined) => void;

/** Indexes all of .debug_info, as it is inflated. Undefined if the file is damaged or unusual. */
export function indexWhole(
  { file, companions, interrupt }: DebugInfo,
  section: SectionHeader,
  options: OpenOptions,
  meanwhile: Meanwhile,
): WholeIndex | undefined {
  // Its units are thrown away, with all that they have decoded.
  const scratch = new DebugInfo(file, companions, interrupt);
  try {
    return withProgress(companions.program.source.name, options, (advance) =>
      runPass(scratch, section, advance, meanwhile),
    );
  } catch (error) {
    if (error instanceof FormatError) return undefined;
    throw error;
  }
}

function inflateStrings(file: ElfFile, report: () => void): Inflated | undefined {
  const section = file.section('.debug_str');
  const size = section && file.packing(section)?.size;
  if (!section || size === undefined || size < LARGE_SECTION) return undefined;
  const bytes = sparseBytes(size);
  return { bytes, spans: inflateInto(bytes, file, section, report) };
}

function runPass(
  info: DebugInfo,
  section: SectionHeader,
  advance: (share: number) => void,
  meanwhile: Meanwhile,
): WholeIndex {
  const { file } = info;
  const size = file.soundSize(section) ?? 0;
  const isLarge = size >= LARGE_SECTION;
  const cells = new Int32Array(new SharedArrayBuffer(Object.keys(Cell).length * 4));
  const report = (): void => advance(Atomics.load(cells, Cell.unclaimed) / size);
  const unpacked = !section.compressed ? undefined : isLarge ? sparseBytes(size) : file.unpacked(section);
  const second = isLarge ? new SecondThread(file.source, cells, unpacked, report) : undefined;
  try {
    const strings = inflateStrings(file, report);
    meanwhile(strings);
    const bytes = unpacked
      ? new PagedBytes(unpacked, (pages, offset) => second?.awaitInflated(offset + pages.length))
      : file.pagedFromDisk(section);
    const indexer = new Indexer(info, true);
    const starts = indexUnclaimed(indexer, bytes, cells, report);
    const other = second?.share();
    if (other) indexer.append(other.rows);
    const inflated = new Map<string, Inflated>();
    if (unpacked) inflated.set(section.name, { bytes: unpacked, spans: other?.spans });
    if (strings) inflated.set('.debug_str', strings);
    return {
      columns: hashStrings(indexer.rows(), strings?.bytes ?? info.sections.strings().data),
      starts: Int32Array.from([...starts, ...(other?.starts ?? [])]).sort(),
      inflated,
    };
  } finally {
    second?.close();
  }
}
