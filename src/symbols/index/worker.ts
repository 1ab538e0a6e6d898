/* The entry of the thread that helps with a large file: it inflates .debug_info, and then joins in the indexing. */
import { workerData } from 'node:worker_threads';
import { FormatError } from '../../support/errors.ts';
import { InterruptFlag } from '../../support/interrupt.ts';
import { DebugInfo } from '../dwarf/debug-info.ts';
import { Companions } from '../elf/companions.ts';
import { ElfFile } from '../elf/file.ts';
import { PagedBytes } from '../elf/paged.ts';
import { FileSource } from '../elf/source.ts';
import { Indexer } from './indexer.ts';
import { Cell, indexUnclaimed, inflateInto, State, type Assignment, type Share } from './shared-pass.ts';

const { path, stamp, cells, inflated, port } = workerData as Assignment;

function publish(cell: number, value: number): void {
  Atomics.store(cells, cell, value);
  Atomics.notify(cells, Cell.inflated);
}

function giveUp(problem: string): never {
  throw new FormatError(problem);
}

function help(): Share {
  const file = new ElfFile(new FileSource(path), giveUp);
  const section = file.section('.debug_info');
  if (!section || file.source.stamp !== stamp) giveUp('the file has been replaced');
  const spans = inflated && inflateInto(inflated, file, section, (size) => publish(Cell.inflated, size));
  const options = { debugDirectories: [], interrupt: new InterruptFlag(), warn: giveUp };
  const indexer = new Indexer(new DebugInfo(file, new Companions(file, options), options.interrupt), true);
  const bytes = inflated ? new PagedBytes(inflated) : file.pagedFromDisk(section);
  const starts = indexUnclaimed(indexer, bytes, cells, () => undefined);
  return { rows: indexer.rows(), starts, spans };
}

try {
  port.postMessage(help());
  publish(Cell.state, State.done);
} catch {
  // The engine then does the work itself, and reports what is wrong.
  publish(Cell.state, State.failed);
}
