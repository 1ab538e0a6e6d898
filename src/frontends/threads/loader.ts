/* The first code in the engine's thread. It runs the engine's bundle, from V8's code cache if that fits. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { compileBundle, ENGINE_BUNDLE, ENGINE_CACHE, readCache } from './code-cache.ts';

const path = join(import.meta.dirname, ENGINE_BUNDLE);
const source = readFileSync(path, 'utf8');
const script = compileBundle(source, readCache(join(import.meta.dirname, ENGINE_CACHE), source));
script.runInThisContext()(require, path, import.meta.dirname);
