// Bundles src/ into dist/, and builds the C helper if there is a compiler.
import { createHash } from 'node:crypto';
import { mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { bundle, bundleWithPackages, compacted, load } from './bundle.js';
import { trainedCodeCache } from './code-cache.js';
import { ROOT } from './setup.js';

const DIST = join(ROOT, 'dist');

/** A debugger may be starting from the old file at this moment. */
function writeAtomically(name, contents) {
  const partial = join(DIST, `.${name}.${process.pid}`);
  writeFileSync(partial, contents);
  renameSync(partial, join(DIST, name));
}

/** As one function in ASCII, so that the loader need neither decode nor copy it. Gives its first line. */
async function writeEngine(code) {
  const escaped = (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  // V8 would copy a cache that did not begin at a multiple of 8.
  const stamp = `${`// ${createHash('sha1').update(code).digest('hex')}`.padEnd(47)}\n`;
  const body = (await compacted(code)).replace(/[\u0080-\uffff]/g, escaped);
  writeAtomically('engine.cjs', `${stamp}(function (require, __filename, __dirname) {${body}\n})`);
  return Buffer.from(stamp);
}

function writeCodeCache(stamp) {
  const cache = trainedCodeCache();
  if (cache) writeAtomically('engine.cache', Buffer.concat([stamp, cache]));
  else console.warn('warning: gander would not start, so it has no code cache');
}

async function buildLibrary() {
  writeAtomically('library.cjs', await bundle('src/api/index.ts'));
  writeAtomically('alarm.cjs', await bundle('src/api/alarm.ts'));
  writeAtomically('modules.cjs', await bundle('src/api/modules/loader.ts', 'bundle'));
  writeAtomically('library.d.cts', readFileSync(join(ROOT, 'src/api/gander.d.ts')));
}

async function buildHelper() {
  const helper = await load('src/target/native/helper-binary.ts');
  try {
    helper.buildHelper(ROOT);
  } catch (error) {
    console.warn(`warning: ${error.message}`);
  }
}

const entries = ['main', 'threads/loader', 'engine', 'server'];
const [main, loader, engine, server] = await Promise.all(
  entries.map((name) => bundle(`src/frontends/${name}.ts`)),
);
mkdirSync(DIST, { recursive: true });
const stamp = await writeEngine(engine);
writeAtomically('loader.cjs', loader);
writeAtomically('main.cjs', main);
writeAtomically('server.cjs', server);
writeAtomically('display.mjs', await bundleWithPackages('src/frontends/tui/display/display.ts'));
for (const name of ['dap', 'lsp'])
  writeAtomically(`${name}.mjs`, await bundleWithPackages(`src/frontends/${name}/endpoint.ts`));
writeAtomically('indexer.cjs', await bundle('src/symbols/index/worker.ts'));
await buildLibrary();
await buildHelper();
writeCodeCache(stamp);
