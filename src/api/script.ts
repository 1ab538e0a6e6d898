/* Runs a JavaScript file inside the debugger. */
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { packageRoot } from '../support/package.ts';
import { visibleLines } from '../support/text.ts';
import { DebuggerError } from './errors.ts';
import type * as Public from './gander.d.ts';
import type { Host } from './host.ts';
import type * as Loader from './modules/loader.ts';

const TIMERS = ['setTimeout', 'setInterval', 'setImmediate', 'queueMicrotask', 'fetch'];

function refusing(name: string): () => never {
  return () => {
    throw new DebuggerError(`${name}() cannot work in a script: the debugger runs no event loop.`);
  };
}

/** Node's own streams need the event loop too, so a script gets ones that lead to the debugger's output. */
function globalsFor(host: Host, load: NodeJS.Require): { console: Console; process: NodeJS.Process } {
  const { session } = host;
  const stream = (write: (text: string) => void): object => ({
    write(text: string | Uint8Array): boolean {
      write(visibleLines(typeof text === 'string' ? text : Buffer.from(text).toString()));
      return true;
    },
  });
  const own = {
    stdout: stream((text) => session.print(text)),
    stderr: stream((text) => session.out.error(text)),
    exit: (status = 0) => host.call(() => host.command(`quit ${Number(status)}`)),
    nextTick: refusing('process.nextTick'),
  };
  const { Console } = load('node:console');
  return {
    console: new Console({ stdout: own.stdout, stderr: own.stderr, ignoreErrors: false, colorMode: false }),
    process: new Proxy(process, {
      get: (real, key) => Reflect.get(Object.hasOwn(own, key) ? own : real, key),
    }),
  };
}

/** `library` is what `import ... from 'gander'` gives the script. */
export function runScript(host: Host, path: string, debug: Public.Debugger, library: object): void {
  const load = createRequire(import.meta.url);
  // The parser is large, and most sessions never need it.
  const { importSynchronously } = load(join(packageRoot(), 'dist/modules.cjs')) as typeof Loader;
  const { console, process } = globalsFor(host, load);
  const globals = { console, process, ...Object.fromEntries(TIMERS.map((name) => [name, refusing(name)])) };
  const provided = new Map<string, object>([
    ['gander', library],
    ['node:console', console],
    ['node:process', process],
  ]);
  host.callBack(() => {
    const { default: main } = importSynchronously(path, { globals, provided });
    if (typeof main !== 'function')
      throw new DebuggerError(
        `${path}: A script must export a function as its default, which is given the debugger.`,
      );
    return main(debug);
  });
}
