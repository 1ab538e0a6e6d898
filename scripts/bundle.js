import { createRequire } from 'node:module';
import { build, transform } from 'esbuild';
import { ROOT } from './setup.js';

/** As CommonJS, which Node.js starts sooner than a module. */
export async function bundle(entry, packages = 'external') {
  const { outputFiles } = await build({
    absWorkingDir: ROOT,
    entryPoints: [entry],
    bundle: true,
    write: false,
    platform: 'node',
    format: 'cjs',
    target: 'node20',
    packages,
    define: { 'import.meta.dirname': '__dirname', 'import.meta.url': '__filename' },
  });
  return outputFiles[0].text;
}

/** Without comments and layout. Names stay, for the stack of an internal error. */
export async function compacted(code) {
  return (await transform(code, { minifyWhitespace: true, lineLimit: 200, target: 'node20' })).code;
}

/** With the packages that it uses, which load several times sooner so. Some await at their top level, so it is a module. */
export async function bundleWithPackages(entry) {
  const { outputFiles } = await build({
    absWorkingDir: ROOT,
    entryPoints: [entry],
    bundle: true,
    write: false,
    platform: 'node',
    format: 'esm',
    target: 'node20',
    minifyWhitespace: true,
    minifySyntax: true,
    define: { 'process.env.NODE_ENV': '"production"', 'process.env.DEV': '"false"' },
    // ink's link to React's developer tools is never made.
    plugins: [emptied(/devtools/)],
    banner: {
      js: "import { createRequire as requireFrom } from 'node:module'; const require = requireFrom(import.meta.url);",
    },
  });
  return outputFiles[0].text;
}

function emptied(filter) {
  return { name: 'emptied', setup: (builder) => builder.onLoad({ filter }, () => ({ contents: '' })) };
}

/** The exports of a TypeScript file. */
export async function load(entry) {
  const module = {};
  new Function('module', 'require', await bundle(entry))(module, createRequire(import.meta.url));
  return module.exports;
}
