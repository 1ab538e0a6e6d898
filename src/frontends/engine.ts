/* The entry of the engine's thread: it reads the options, and runs the front end that they choose. */
import { format } from 'node:util';
import { parentPort, workerData } from 'node:worker_threads';
import { DebuggerError } from '../support/errors.ts';
import { InterruptFlag } from '../support/interrupt.ts';
import { VERSION_TEXT } from '../support/version.ts';
import { runConsole } from './console/run.ts';
import { runDebugAdapter } from './dap/run.ts';
import type { FrontEnd } from './front-end.ts';
import { checkFiles, runLanguageServer } from './lsp/run.ts';
import { miVersion } from './mi/input.ts';
import { miFrontEnd } from './mi/run.ts';
import { exactWords, type Options, parseOptions } from './startup/options.ts';
import { configurationText, usageText } from './startup/usage.ts';
import { MainThread } from './threads/main-thread.ts';
import type { EngineData } from './threads/protocol.ts';
import { OutputStreams } from './threads/streams.ts';

/** By the name that -interpreter gives. */
const FRONT_ENDS = new Map<string, FrontEnd>([
  ['console', runConsole],
  ['tui', runConsole],
  ['dap', runDebugAdapter],
]);

function chosenFrontEnd(options: Options): FrontEnd {
  if (options.has('check')) return checkFiles;
  if (options.has('lsp')) return runLanguageServer;
  const name = options.last('interpreter') ?? 'console';
  const version = miVersion(name);
  const frontEnd = FRONT_ENDS.get(name) ?? (version === undefined ? undefined : miFrontEnd(version));
  if (frontEnd) return frontEnd;
  throw new DebuggerError(`Interpreter \`${name}' unrecognized`);
}

function run({ words, interrupt }: EngineData, main: MainThread, output: OutputStreams): number {
  try {
    const options = parseOptions(exactWords(words));
    if (options.has('version')) output.write(VERSION_TEXT);
    else if (options.has('help')) output.write(usageText());
    else if (options.has('configuration')) output.write(configurationText());
    else {
      const frontEnd = chosenFrontEnd(options);
      if (options.has('tap') && frontEnd !== runConsole)
        throw new DebuggerError('-tap works only with the console.');
      return frontEnd(options, main, output, new InterruptFlag(interrupt));
    }
    return 0;
  } catch (error) {
    if (!(error instanceof DebuggerError)) throw error;
    output.writeError(`${error.message}\n`);
    return 1;
  }
}

if (!parentPort) throw new Error('The engine runs in a worker thread');
const data = workerData as EngineData;
const main = new MainThread(parentPort, data.cells);
const output = new OutputStreams(main);
// A worker's own console needs the event loop, which the engine never turns.
console.log = console.error = (...values: unknown[]) => output.writeError(`${format(...values)}\n`);
const status = run(data, main, output);
output.flush();
main.ask({ kind: 'exit', status: output.isLost ? 1 : status & 0xff });
