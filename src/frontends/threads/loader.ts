/* The first code in the engine's thread. It runs the engine's bundle, from V8's code cache if that fits. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Script } from 'node:vm';

/**
 * V8 checks a cache against its own version and flags, but against no more of the source than its length.
 * So a bundle's first line holds a hash of the rest, and its cache begins with that line.
 */
function readCache(source: string): Buffer | undefined {
  try {
    const cache = readFileSync(join(import.meta.dirname, 'engine.cache'));
    const stamp = source.slice(0, source.indexOf('\n') + 1);
    return cache.toString('latin1', 0, stamp.length) === stamp ? cache.subarray(stamp.length) : undefined;
  } catch {
    return undefined;
  }
}

const path = join(import.meta.dirname, 'engine.cjs');
const source = readFileSync(path, 'latin1');
// The cache keeps this name, so it must hold wherever the package is installed.
const script = new Script(source, { filename: 'dist/engine.cjs', cachedData: readCache(source) });
script.runInThisContext()(require, path, import.meta.dirname);
