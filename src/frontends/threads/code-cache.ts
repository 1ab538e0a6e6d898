import { readFileSync } from 'node:fs';
import { Script } from 'node:vm';

export const ENGINE_BUNDLE = 'engine.cjs';
export const ENGINE_CACHE = 'engine.cache';

/**
 * V8 checks a cache against its own version and flags, but against no more of the source than its length.
 * So a bundle's first line holds a hash of the rest, and its cache begins with that line.
 */
export function stampOf(source: string): string {
  return source.slice(0, source.indexOf('\n') + 1);
}

export function readCache(path: string, source: string): Buffer | undefined {
  try {
    const cache = readFileSync(path);
    const stamp = stampOf(source);
    return cache.toString('latin1', 0, stamp.length) === stamp ? cache.subarray(stamp.length) : undefined;
  } catch {
    return undefined;
  }
}

export function compileBundle(source: string, cachedData?: Buffer): Script {
  // The cache keeps this name, so it must hold wherever the package is installed.
  const filename = `dist/${ENGINE_BUNDLE}`;
  return new Script(`(function (require, __filename, __dirname) {${source}\n})`, { filename, cachedData });
}
