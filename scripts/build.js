// Bundles src/ into dist/, and builds the C helper if there is a compiler.
import { createHash } from 'node:crypto';
import { mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setFlagsFromString } from 'node:v8';
import { bundle, bundleWithPackages, load } from './bundle.js';
import { ROOT } from './setup.js';

const DIST = join(ROOT, 'dist');

/** A debugger may be starting from the old file at this moment. */
function writeAtomically(name, contents) {
  const partial = join(DIST, `.${name}.${process.pid}`);
  writeFileSync(partial, contents);
  renameSync(partial, join(DIST, name));
}

async function writeEngine(code) {
  const { compileBundle, stampOf, ENGINE_BUNDLE, ENGINE_CACHE } = await load(
    'src/frontends/threads/code-cache.ts',
  );
  const source = `// ${createHash('sha1').update(code).digest('hex')}\n${code}`;
  // Every function is compiled now. The flag is put back first, or V8 would refuse the cache at start-up.
  setFlagsFromString('--no-lazy');
  const script = compileBundle(source);
  setFlagsFromString('--lazy');
  writeAtomically(ENGINE_CACHE, Buffer.concat([Buffer.from(stampOf(source)), script.createCachedData()]));
  writeAtomically(ENGINE_BUNDLE, source);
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
await writeEngine(engine);
writeAtomically('loader.cjs', loader);
writeAtomically('main.cjs', main);
writeAtomically('server.cjs', server);
writeAtomically('display.mjs', await bundleWithPackages('src/frontends/tui/display/display.ts'));
for (const name of ['dap', 'lsp'])
  writeAtomically(`${name}.mjs`, await bundleWithPackages(`src/frontends/${name}/endpoint.ts`));
writeAtomically('indexer.cjs', await bundle('src/symbols/index/worker.ts'));
await buildLibrary();
await buildHelper();
