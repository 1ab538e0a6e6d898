/* The first code in the engine's thread. It runs the engine's bundle, from V8's code cache if that fits. */
import { join } from 'node:path';
import { Script } from 'node:vm';
import { parentPort, receiveMessageOnPort } from 'node:worker_threads';
import { cached } from '../../support/lazy.ts';
import type { EngineImage } from './protocol.ts';

declare function require(name: string): Record<string | symbol, unknown>;

/** The bundle asks for some modules dozens of times, and for this one though few sessions use it. */
const SELDOM_USED = 'node:child_process';
const modules = new Map([[SELDOM_USED, new Proxy({}, { get: (_, key) => require(SELDOM_USED)[key] })]]);

function run({ source, cache }: EngineImage): void {
  const text = Buffer.from(source.buffer, source.byteOffset, source.length).toString('latin1');
  // The cache keeps this name, so it must hold wherever the package is installed.
  const script = new Script(text, { filename: 'dist/engine.cjs', cachedData: cache });
  const requireOnce = (name: string): unknown => cached(modules, name, () => require(name));
  script.runInThisContext()(requireOnce, join(import.meta.dirname, 'engine.cjs'), import.meta.dirname);
}

const waiting = parentPort && receiveMessageOnPort(parentPort);
if (waiting) run(waiting.message as EngineImage);
else parentPort?.once('message', run);
