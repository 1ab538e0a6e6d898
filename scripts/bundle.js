import { createRequire } from 'node:module';
import { build } from 'esbuild';
import { ROOT } from './setup.js';

/** As CommonJS, which Node.js starts sooner than a module. */
export async function bundle(entry) {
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

/** The exports of a TypeScript file. */
export async function load(entry) {
  const module = {};
  new Function('module', 'require', await bundle(entry))(module, createRequire(import.meta.url));
  return module.exports;
}
