import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { lazy } from '../../support/lazy.ts';

interface Library {
  readonly memory: { readonly buffer: ArrayBuffer };
  __wbindgen_malloc(size: number, alignment: number): number;
  __wbindgen_free(address: number, size: number, alignment: number): void;
  /** Takes over the name's memory, and gives the address and length of its answer. */
  demangle_any(address: number, length: number): [number, number];
}

/** Node has this, but its types are declared only with a browser's. */
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object, imports: object) => { readonly exports: Library };
};

/** The package's own loader needs a bundler. Its one import serves JavaScript objects, which no name is. */
const library = lazy((): Library => {
  const path = createRequire(import.meta.url).resolve('gecko-profiler-demangle/index_bg.wasm');
  const imports = { './index_bg.js': { __wbindgen_init_externref_table: () => undefined } };
  return new WebAssembly.Instance(new WebAssembly.Module(readFileSync(path)), imports).exports;
});

/** The older mangling is C++'s with a hash for its last part; the newer, v0, has a prefix of its own. */
export function isRustName(name: string): boolean {
  return /^_R[A-Z]|^_ZN.*17h[\da-f]{16}E(\.|$)/.test(name);
}

/** The path that a mangled name stands for, without its hash; undefined if it is malformed. */
export function demangleRust(name: string): string | undefined {
  const wasm = library();
  const bytes = Buffer.from(name);
  const input = wasm.__wbindgen_malloc(bytes.length, 1);
  new Uint8Array(wasm.memory.buffer).set(bytes, input);
  const [output, length] = wasm.demangle_any(input, bytes.length);
  const text = Buffer.from(wasm.memory.buffer, output, length).toString();
  wasm.__wbindgen_free(output, length, 1);
  // What it cannot read comes back without its first underscore.
  return name.endsWith(text) && text.length >= name.length - 1 ? undefined : text;
}
