/* The parts of an entry. A compressed section is held inflated, or, if large, as the places where inflating can resume. */
import { cached, lazy } from '../../support/lazy.ts';
import { UNIT_HEAD_SIZE, type UnitHeads } from '../dwarf/unit-header.ts';
import { inflateSpan, windowBefore, WINDOW_SIZE, type Inflated, type Span } from '../elf/checkpoints.ts';
import type { ElfFile } from '../elf/file.ts';
import type { SectionHeader } from '../elf/headers.ts';
import { PagedBytes, sparseBytes } from '../elf/paged.ts';
import { COLUMN_NAMES, columnsFrom, type LazyColumns, LostRows } from '../index/columns.ts';
import { countLeading } from '../search.ts';
import type { CacheEntry, EntryWriter } from './entry.ts';

export function writeSection(writer: EntryWriter, name: string, { bytes, spans }: Inflated): void {
  if (!spans) return writer.append(name, bytes);
  writer.append(`${name} spans`, Buffer.from(JSON.stringify(spans)));
  // Nothing comes before the first.
  for (const span of spans.slice(1)) writer.append(`${name} windows`, windowBefore(bytes, span));
}

/** Whatever turns out to be damaged is taken from the file itself. */
export function readSection(
  entry: CacheEntry,
  file: ElfFile,
  section: SectionHeader,
): PagedBytes | undefined {
  const { name } = section;
  const size = file.soundSize(section) ?? 0;
  const data = sparseBytes(size);
  const afresh = lazy(() => file.unpacked(section));
  const original = (offset: number, length: number): Uint8Array => {
    entry.discard();
    return afresh().subarray(offset, offset + length);
  };
  if (entry.sizeOf(name) === size)
    return new PagedBytes(data, (pages, offset) => {
      if (!entry.read(name, pages, offset)) pages.set(original(offset, pages.length));
    });
  const list = entry.whole(`${name} spans`);
  const stream = file.packing(section)?.zlibStream;
  if (!list || !stream) return undefined;
  const spans = JSON.parse(Buffer.from(list).toString()) as Span[];
  const done = new Set<number>();
  const inflate = (index: number): boolean => {
    const window = new Uint8Array(index === 0 ? 0 : WINDOW_SIZE);
    if (index > 0 && !entry.read(`${name} windows`, window, (index - 1) * WINDOW_SIZE)) return false;
    return inflateSpan({ source: file.source, ...stream }, spans[index], spans.at(index + 1), window, data);
  };
  return new PagedBytes(data, (pages, offset) => {
    let index = countLeading(spans.length, (each) => spans[each].end <= offset);
    for (; index < spans.length && spans[index].start < offset + pages.length; index++) {
      const { start, end } = spans[index];
      if (!done.has(index) && !inflate(index)) data.set(original(start, end - start), start);
      done.add(index);
    }
  });
}

export function writeHeads(writer: EntryWriter, info: PagedBytes, starts: Int32Array): void {
  const heads = new Uint8Array(starts.length * UNIT_HEAD_SIZE);
  starts.forEach((start, index) => {
    info.need(start, start + UNIT_HEAD_SIZE);
    heads.set(info.data.subarray(start, start + UNIT_HEAD_SIZE), index * UNIT_HEAD_SIZE);
  });
  writer.append('unit starts', starts);
  writer.append('unit heads', heads);
}

export function readHeads(entry: CacheEntry): UnitHeads | undefined {
  const starts = entry.whole('unit starts');
  const bytes = starts && entry.whole('unit heads');
  return bytes && { starts: new Int32Array(starts.buffer), bytes };
}

/** Undefined if the entry has no index. */
export function readColumns(entry: CacheEntry): LazyColumns | undefined {
  if (COLUMN_NAMES.some((name) => entry.sizeOf(name) === undefined)) return undefined;
  const known = new Map<string, PagedBytes>();
  const pagesOf = (name: string): PagedBytes =>
    cached(known, name, () => {
      return new PagedBytes(sparseBytes(entry.sizeOf(name) ?? 0), (pages, offset) => {
        if (entry.read(name, pages, offset)) return;
        entry.discard();
        throw new LostRows();
      });
    });
  return {
    ...columnsFrom((name) => new Int32Array(pagesOf(name).data.buffer)),
    need: (name, row) =>
      row === undefined ? void pagesOf(name).all() : pagesOf(name).need(row * 4, row * 4 + 4),
  };
}
