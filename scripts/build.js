// Bundles src/ into dist/, and builds the C helper if there is a compiler.
import { mkdirSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';

const ROOT = join(import.meta.dirname, '..');
const DIST = join(ROOT, 'dist');

/** A debugger may be starting from the old file at this moment. */
function writeAtomically(path, contents) {
  const partial = `${path}.${process.pid}`;
  writeFileSync(partial, contents);
  renameSync(partial, path);
}

async function bundle(entry) {
  const { outputFiles } = await build({
    absWorkingDir: ROOT,
    entryPoints: [entry],
    bundle: true,
    write: false,
    platform: 'node',
    format: 'cjs',
    target: 'node20',
    packages: 'external',
    define: { 'import.meta.dirname': '__dirname', 'import.meta.url': '__filename' },
  });
  return outputFiles[0].text;
}

async function buildHelper() {
  const module = {};
  const code = await bundle('src/target/native/helper-binary.ts');
  const { createRequire } = await import('node:module');
  new Function('module', 'require', code)(module, createRequire(import.meta.url));
  try {
    module.exports.buildHelper(ROOT);
  } catch (error) {
    console.warn(`warning: ${error.message}`);
  }
}

mkdirSync(DIST, { recursive: true });
writeAtomically(join(DIST, 'main.cjs'), await bundle('src/frontends/main.ts'));
await buildHelper();
