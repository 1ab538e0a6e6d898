/* What the main thread does for the engine while the engine's own thread is still starting. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Worker } from 'node:worker_threads';
import { attempt } from '../../support/errors.ts';
import { builtHelper } from '../../target/native/helper-binary.ts';
import { spawnHelper } from '../../target/native/helper-link.ts';
import { Cell, type EngineImage } from './protocol.ts';

/**
 * V8 checks a cache against its own version and flags, but against no more of the source than its length.
 * So a bundle's first line holds a hash of the rest, and its cache begins with that line.
 */
function readCache(source: Buffer): Buffer<ArrayBuffer> | undefined {
  try {
    const cache = readFileSync(join(import.meta.dirname, 'engine.cache'));
    const stamp = source.subarray(0, source.indexOf('\n') + 1);
    return stamp.equals(cache.subarray(0, stamp.length)) ? cache.subarray(stamp.length) : undefined;
  } catch {
    return undefined;
  }
}

export function sendImage(engine: Worker): void {
  const source = readFileSync(join(import.meta.dirname, 'engine.cjs'));
  const image: EngineImage = { source, cache: readCache(source) };
  engine.postMessage(image, [source.buffer, ...(image.cache ? [image.cache.buffer] : [])]);
}

/** A fork costs more, the more memory there is, so the helper is started now in case a program is to be run. */
export function startSpareHelper(cells: Int32Array): void {
  const path = builtHelper();
  const helper = path === undefined ? undefined : attempt(() => spawnHelper(path));
  if (helper === undefined || helper instanceof Error) return;
  Atomics.store(cells, Cell.spareHelper, helper.pid);
  helper.on('exit', () => Atomics.store(cells, Cell.spareHelper, 0));
  process.on('exit', () => Atomics.exchange(cells, Cell.spareHelper, 0) && helper.kill('SIGKILL'));
}
