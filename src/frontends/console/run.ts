import { Results } from '../../commands/checks/results.ts';
import { tapReporter } from '../../commands/checks/tap.ts';
import { Exit } from '../../commands/user-interface.ts';
import { Debugger } from '../../control/debugger.ts';
import type { InterruptFlag } from '../../support/interrupt.ts';
import type { FrontEnd } from '../front-end.ts';
import type { Options } from '../startup/options.ts';
import { Startup } from '../startup/sequence.ts';
import { reportStartup, withStatistics } from '../startup/statistics.ts';
import type { MainThread } from '../threads/main-thread.ts';
import type { TextStreams } from '../threads/streams.ts';
import { Console } from './console.ts';

/** With --return-child-result, the status when the program has not exited by itself. */
const NO_CHILD_RESULT = 255;
const STANDARD_ERROR = 2;

/** Ends by throwing Exit. */
function converse(console: Console, options: Options): never {
  const { out, session } = console;
  const startup = new Startup(session, options, (action) => console.perform(action));
  startup.run();
  if (options.has('statistics')) reportStartup(out);
  if (options.isBatch) throw new Exit(startup.succeeded ? undefined : 1);
  console.history.load();
  for (;;) {
    const command = console.prompt();
    if (command && options.has('statistics')) withStatistics(out, command);
    else command?.();
  }
}

/** A session at the command line, from its options to its exit status. */
export const runConsole: FrontEnd = (options, main, streams, interrupt) => {
  if (!options.has('tap'))
    return runSession(options, main, streams, interrupt, (console) => converse(console, options));
  const aside = (text: string): void => streams.writeError(text);
  const others = { isTerminal: false, write: aside, writeError: aside, flush: () => streams.flush() };
  return runSession(options, main, others, interrupt, (console) => {
    console.session.debug.programOutput = STANDARD_ERROR;
    console.session.debug.shellStreams = ['inherit', STANDARD_ERROR, 'inherit'];
    console.session.state(Results).reporter = tapReporter((text) => streams.write(text));
    return converse(console, options);
  });
};

/** `talk` ends by throwing Exit. With `isDriven`, a program is at the other end, even of a terminal. */
export function runSession(
  options: Options,
  main: MainThread,
  streams: TextStreams,
  interrupt: InterruptFlag,
  talk: (console: Console) => never,
  isDriven = false,
): number {
  const debug = new Debugger(interrupt);
  debug.native.takeSpareHelper = () => main.takeSpareHelper();
  const console = new Console(debug, main, streams, options, isDriven);
  let childResult = NO_CHILD_RESULT;
  debug.events.stopped.on((stop) => {
    if (stop.kind === 'exited') childResult = stop.code;
  });
  try {
    return talk(console);
  } catch (error) {
    if (!(error instanceof Exit)) throw error;
    const status = error.status ?? (options.has('return-child-result') ? childResult : 0);
    return console.session.state(Results).finish() || status;
  } finally {
    console.history.save();
    console.out.flush();
    debug.close();
  }
}
