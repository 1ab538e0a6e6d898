/*
 * Loads ES modules without an event loop, which Node's own loader needs before version 22. As there, all
 * modules are linked before any runs, and imports are live: each is a getter in a `with` scope.
 */
import { existsSync, readFileSync, realpathSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { compileFunction } from 'node:vm';
import { moduleResolve } from 'import-meta-resolve';
import { decodeSavedFile } from '../../support/text.ts';
import { faultAt, Hidden, type Request, Translation } from './translate.ts';

type Namespace = Record<string, unknown>;

export interface Surroundings {
  /** Take the place of the real globals of the same names. */
  readonly globals: object;
  /** Modules that come from no file. */
  readonly provided: ReadonlyMap<string, object>;
}

interface Module {
  readonly namespace: Namespace;
  /** Checks its imports and those of all that it needs, and then runs them. Each happens once. */
  link(): void;
  run(): void;
}

const CONDITIONS = new Set(['node', 'import']);

function bind(target: object, name: string, get: () => unknown): void {
  Object.defineProperty(target, name, { get, enumerable: true, configurable: true });
}

function once(action: () => void): () => void {
  let isDone = false;
  return () => {
    if (isDone) return;
    isDone = true;
    action();
  };
}

function isModule(path: string): boolean {
  if (!path.endsWith('.js')) return path.endsWith('.mjs');
  for (let folder = dirname(path); ; folder = dirname(folder)) {
    const manifest = join(folder, 'package.json');
    if (existsSync(manifest)) return JSON.parse(decodeSavedFile(readFileSync(manifest))).type === 'module';
    if (folder === dirname(folder)) return false;
  }
}

/** A built-in, CommonJS or JSON module. */
function ready(exports: unknown): Module {
  const namespace: Namespace = Object.create(null);
  for (const name of Object.keys(Object(exports))) bind(namespace, name, () => (exports as Namespace)[name]);
  bind(namespace, 'default', () => exports);
  return { namespace, link() {}, run() {} };
}

class Graph {
  private readonly modules = new Map<string, Module>();

  constructor(private readonly surroundings: Surroundings) {}

  load(path: string): Module {
    const known = this.modules.get(path);
    if (known) return known;
    const { code, requests, exports } = new Translation(path, decodeSavedFile(readFileSync(path)));
    const scope = this.scopeFor(path);
    // The first step of the generator hands out the exports, with functions already hoisted. The second runs the code.
    const getters = [...exports.values()].map((local) => `() => ${local}`).join();
    const wrapped = `with (this) return function* () { 'use strict'; yield [${getters}]; ${code}\n}`;
    const steps = compileFunction(wrapped, [], { filename: path }).call(scope).call(undefined);
    const reads: (() => unknown)[] = steps.next().value;
    const namespace: Namespace = Object.create(null);
    [...exports.keys()].forEach((name, index) => bind(namespace, name, reads[index]));
    const needed: Module[] = [];
    const module: Module = {
      namespace,
      link: once(() => {
        for (const each of needed) each.link();
        requests.forEach((request, index) => check(path, request, needed[index].namespace));
      }),
      run: once(() => {
        for (const each of needed) each.run();
        steps.next();
      }),
    };
    this.modules.set(path, module);
    for (const request of requests) {
      const other = this.find(path, request);
      needed.push(other);
      connect(request, other.namespace, scope, namespace);
    }
    return module;
  }

  private scopeFor(path: string): object {
    const url = pathToFileURL(path);
    const resolve = (specifier: string): string => moduleResolve(specifier, url, CONDITIONS).href;
    return Object.assign(Object.create(null), this.surroundings.globals, {
      [Hidden.meta]: { url: url.href, filename: path, dirname: dirname(path), resolve },
      [Hidden.dynamicImport]: () => {
        throw new Error(
          'import() cannot work in a script: the debugger runs no event loop. Use an import statement.',
        );
      },
    });
  }

  private find(importer: string, { specifier, line }: Request): Module {
    const { provided } = this.surroundings;
    const given = provided.get(specifier) ?? provided.get(`node:${specifier}`);
    if (given) return ready(given);
    let name: string;
    try {
      const url = moduleResolve(specifier, pathToFileURL(importer), CONDITIONS);
      name = url.protocol === 'node:' ? url.href : fileURLToPath(url);
    } catch (error) {
      throw Object.assign(faultAt(importer, line, (error as Error).message), { name: 'Error' });
    }
    return isModule(name) ? this.load(name) : ready(createRequire(importer)(name));
  }
}

function connect({ bindings, exportsAll }: Request, from: Namespace, scope: object, own: Namespace): void {
  for (const { name, as, exported } of bindings)
    bind(exported ? own : scope, as, () => (name === undefined ? from : from[name]));
  for (const name of exportsAll ? Object.keys(from) : [])
    if (name !== 'default' && !(name in own)) bind(own, name, () => from[name]);
}

function check(path: string, { specifier, line, bindings }: Request, from: Namespace): void {
  const missing = bindings.find(({ name }) => name !== undefined && !(name in from));
  if (missing) throw faultAt(path, line, `'${specifier}' has no export named '${missing.name}'.`);
}

/** Every call reads the modules afresh, so that a script can be edited and run again. */
export function importSynchronously(path: string, surroundings: Surroundings): Namespace {
  const module = new Graph(surroundings).load(realpathSync(path));
  module.link();
  module.run();
  return module.namespace;
}
