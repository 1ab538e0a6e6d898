import { constants, openSync } from 'node:fs';
import { Exit } from '../../commands/user-interface.ts';
import type { Debugger } from '../../control/debugger.ts';
import { DebuggerError, Interrupted, orUndefined } from '../../support/errors.ts';
import type { Console } from '../console/console.ts';
import { runSession } from '../console/run.ts';
import type { FrontEnd } from '../front-end.ts';
import { Guests } from '../mi/terminals.ts';
import { Startup } from '../startup/sequence.ts';
import type { MainThread } from '../threads/main-thread.ts';
import { ProtocolLink } from '../threads/protocol-link.ts';
import { Adapter, type Handlers } from './adapter.ts';
import { ClientBreakpoints } from './breakpoint-table.ts';
import { BREAKPOINT_HANDLERS } from './breakpoints.ts';
import { Client } from './client.ts';
import { CONSOLE_HANDLERS } from './console.ts';
import { DATA_BREAKPOINT_HANDLERS } from './data-breakpoints.ts';
import { leavePrograms, LIFECYCLE_HANDLERS } from './lifecycle.ts';
import { MEMORY_HANDLERS } from './memory.ts';
import { failure, type Inbound, type Outbound, type Request, type RequestName, success } from './messages.ts';
import { reportEvents, RUNNING_HANDLERS } from './running.ts';
import { STACK_HANDLERS } from './stack.ts';
import { VARIABLE_HANDLERS } from './variables.ts';

const HANDLERS: Handlers<RequestName> = {
  ...LIFECYCLE_HANDLERS,
  ...BREAKPOINT_HANDLERS,
  ...DATA_BREAKPOINT_HANDLERS,
  ...RUNNING_HANDLERS,
  ...STACK_HANDLERS,
  ...VARIABLE_HANDLERS,
  ...CONSOLE_HANDLERS,
  ...MEMORY_HANDLERS,
};
const LONGEST_PAUSE_MS = 16;
/** The first wait after an event. Another often follows at once, as when a condition is false. */
const SHORTEST_PAUSE_MS = 0.05;
const STANDARD_ERROR = 2;

type Link = ProtocolLink<Inbound, Outbound>;

/** Programs and shell commands get the endpoint's terminal, and never the protocol's streams. */
function useTerminal(debug: Debugger, link: Link): void {
  const first = link.receive(Infinity);
  const { path, fault } = first?.kind === 'terminal' ? first : { path: undefined, fault: undefined };
  debug.provideTerminal = () => {
    if (path === undefined) throw new DebuggerError(fault ?? 'There is no terminal for the program.');
    return path;
  };
  const output =
    path === undefined ? STANDARD_ERROR : openSync(path, constants.O_WRONLY | constants.O_NOCTTY);
  debug.shellStreams = ['ignore', output, output];
}

function serve(adapter: Adapter, request: Request): void {
  const { session, client, debug } = adapter;
  const handle = HANDLERS[request.command] as (adapter: Adapter, args: unknown) => unknown;
  let response = failure(request, 'The debugger has quit.');
  // An interrupt that came too late for the last request is not meant for this one.
  debug.interrupt.take();
  client.hold();
  try {
    session.report(() => {
      try {
        response = success(request, handle(adapter, request.args));
      } catch (error) {
        if (error instanceof Exit) throw error;
        const expected = error instanceof DebuggerError || error instanceof Interrupted;
        session.interpreter.dropBreakpointCommands();
        response = failure(
          request,
          expected ? error.message : `internal-error: ${(error as Error).stack ?? error}`,
        );
      }
    });
  } finally {
    client.respond(response);
  }
}

/** Serves requests, and between them looks after a program that runs. Ends by throwing Exit. */
function converse(adapter: Adapter, link: Link, main: MainThread): never {
  const { session, debug, client } = adapter;
  const guests = session.state(Guests);
  let [patience, isOver] = [SHORTEST_PAUSE_MS, false];
  while (!main.isEnding && !adapter.isLeaving) {
    const message = link.receive(debug.background || guests.any ? patience : undefined);
    if (message?.kind === 'closed') throw new Exit(message.status);
    if (message?.kind === 'request') serve(adapter, message);
    const wasBusy = [debug.background && session.pollBackground(), guests.poll()].includes(true);
    patience = message || wasBusy ? SHORTEST_PAUSE_MS : Math.min(2 * patience, LONGEST_PAUSE_MS);
    const wasOver: boolean = isOver;
    isOver = adapter.hasBegun && debug.inferiors.every(({ target }) => !target);
    if (isOver && !wasOver) client.notify('terminated');
  }
  throw new Exit();
}

/** The Debug Adapter Protocol on the standard streams. Its console is the usual one, with no keyboard. */
export const runDebugAdapter: FrontEnd = (options, main, _streams, interrupt) => {
  const link: Link = new ProtocolLink(main, 'dap');
  const client = new Client((message) => link.send(message));
  const talk = (console: Console): never => {
    const { session } = console;
    const adapter = new Adapter(session, client);
    console.closeInput();
    useTerminal(session.debug, link);
    reportEvents(adapter);
    session.state(ClientBreakpoints).follow(adapter);
    new Startup(session, options, (action) => console.perform(action)).run();
    session.tellsArrivals = false;
    try {
      return converse(adapter, link, main);
    } finally {
      orUndefined(() => leavePrograms(adapter));
      if (!adapter.isLeaving) client.notify('terminated');
    }
  };
  return runSession(options, main, client, interrupt, talk, true);
};
