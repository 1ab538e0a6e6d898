import { executionOrigin, lookUpLocation, placesOf } from '../../control/locations/resolve.ts';
import { parseLocation } from '../../control/locations/spec.ts';
import { collectedItems, siteAt } from '../../control/trace/actions.ts';
import { findTraceFrame, type FrameQuery, leaveTraceFrame } from '../../control/trace/find.ts';
import { evaluate } from '../../expr/evaluate.ts';
import { printOptions } from '../../expr/print/options.ts';
import { DebuggerError, orUndefined } from '../../support/errors.ts';
import { sameFrame } from '../../stack/frame.ts';
import { evaluateAddress } from '../data/memory/examine.ts';
import { Displays } from '../data/display.ts';
import type { Session } from '../session.ts';
import { printFrame } from '../stack/print-frame.ts';
import type { Command } from '../table/command.ts';
import { completeLocation } from '../table/complete-location.ts';
import { completeExpression } from '../table/completers.ts';

/** Without a query, goes back to the live program. A script finds $trace_frame at -1 where the user gets an error. */
function find(session: Session, query?: FrameQuery): void {
  const { debug, fromUser } = session;
  const before = orUndefined(() => debug.frame?.id);
  const found = query && findTraceFrame(debug, query);
  if (query && !found && fromUser) throw new DebuggerError('Target failed to find requested trace frame.');
  if (found) {
    const tracepoint = debug.tracing.tracepointFor(found.tracepoint)?.number ?? found.tracepoint;
    session.print(`Found trace frame ${found.number}, tracepoint ${tracepoint}\n`);
  } else {
    leaveTraceFrame(debug.inferior);
    session.print(query ? 'No trace frame found\n' : 'No longer looking at any trace frame\n');
  }
  const frame = fromUser ? debug.frame : undefined;
  if (!frame) return;
  printFrame(session, frame, sameFrame(before, frame.id) ? 'source-line' : 'source-and-location', {
    numbered: true,
  });
  session.state(Displays).showAll();
}

function findNumber(session: Session, args: string): void {
  const current = session.debug.inferior.traceView?.frame.number ?? -1;
  if (args === '-' && current < 0) throw new DebuggerError('not debugging trace buffer');
  if (args === '-' && current === 0 && session.fromUser)
    throw new DebuggerError('already at start of trace buffer');
  const number = args === '' ? current + 1 : args === '-' ? current - 1 : session.evaluateNumber(args);
  if (number < -1) throw new DebuggerError(`invalid input (${number} is less than zero)`);
  find(session, number < 0 ? undefined : { kind: 'number', number });
}

function findPc(session: Session, args: string): void {
  const address = args ? evaluateAddress(session, args) : session.debug.requireFrame('No registers.').pc;
  find(session, { kind: 'inside', low: address, high: address });
}

function findTracepoint(session: Session, args: string): void {
  const { inferior, tracing } = session.debug;
  const current = inferior.traceView?.frame.tracepoint;
  if (args) return find(session, { kind: 'tracepoint', number: session.evaluateNumber(args) });
  if (current === undefined) throw new DebuggerError('No current tracepoint -- please supply an argument.');
  find(session, { kind: 'tracepoint', number: tracing.tracepointFor(current)?.number ?? current });
}

function findLine(session: Session, args: string): void {
  const { debug } = session;
  const { inferior } = debug;
  const { spec } = parseLocation(args, debug.context());
  const address = spec
    ? placesOf(
        inferior,
        lookUpLocation(inferior, spec, () => executionOrigin(inferior, spec)),
      ).at(0)?.address
    : debug.requireFrame().pc;
  const line = address === undefined ? undefined : inferior.space.codeAt(address).line();
  if (!line) throw new DebuggerError('No line number information available.');
  find(session, { kind: spec ? 'inside' : 'outside', low: line.start, high: line.end - 1n });
}

function rangeFinder(name: string, kind: 'inside' | 'outside'): Command {
  return {
    name: `tfind ${name}`,
    help: `Select the next trace frame whose pc is ${kind} a range, ends included.\nUsage: tfind ${name} START, END`,
    complete: completeExpression,
    run(session, args) {
      if (!args) return session.print(`Usage: tfind ${name} STARTADDR, ENDADDR\n`);
      const [low, high = low + 1n] = args.split(/,(.*)/s, 2).map((text) => evaluateAddress(session, text));
      find(session, { kind, low, high });
    },
  };
}

function tdump(session: Session): void {
  const { debug, out } = session;
  const { inferior, thread, tracing } = debug;
  const frame = inferior.traceView?.frame;
  if (!frame || !thread) throw new DebuggerError('No current trace frame.');
  const tracepoint = tracing.tracepointFor(frame.tracepoint);
  if (!tracepoint)
    throw new DebuggerError(`No known tracepoint matches 'current' tracepoint #${frame.tracepoint}.`);
  session.print(`Data collected at tracepoint ${tracepoint.number}, trace frame ${frame.number}:\n`);
  const stepping = !tracepoint.onTarget?.addresses.includes(thread.pc);
  const { selectedLevel } = thread;
  thread.selectedLevel = 0;
  try {
    for (const item of collectedItems(tracepoint, siteAt(inferior, thread.pc, 'collect'), stepping)) {
      if ('text' in item) {
        const context = debug.context();
        const expression = session.expressions.parse(item.text, context);
        // What an assignment collected is its variable, which must not be assigned to again.
        const value = evaluate(expression.op === 'assign' ? expression.left : expression, context);
        session.print(`${item.text} = `);
        context.language.printResult(value, printOptions(session.settings), out);
        session.print('\n');
      } else if (item.kind !== 'return-address')
        session.execute(`info ${item.kind === 'arguments' ? 'args' : item.kind}`);
    }
  } finally {
    thread.selectedLevel = selectedLevel;
  }
}

export const FINDING_COMMANDS: readonly Command[] = [
  {
    name: 'tfind',
    helpClass: 'tracepoints',
    run: findNumber,
    help: 'Select a trace frame, and see the program as it was then.\nUsage: tfind [NUMBER|-]\nWithout an argument it is the next frame, and with "-" the one before.',
  },
  { name: 'tfind start', help: 'Select the first trace frame.', run: (session) => findNumber(session, '0') },
  {
    name: 'tfind end',
    aliases: ['tfind none'],
    help: 'Go back to the live program.',
    run: (session) => find(session),
  },
  {
    name: 'tfind pc',
    help: 'Select the next trace frame at an address, or at the present pc.\nUsage: tfind pc [ADDRESS]',
    complete: completeExpression,
    run: findPc,
  },
  {
    name: 'tfind tracepoint',
    help: 'Select the next frame of a tracepoint, or of the present one.\nUsage: tfind tracepoint [NUMBER]',
    run: findTracepoint,
  },
  {
    name: 'tfind line',
    help: 'Select the next trace frame on a line, or on any but the present one.\nUsage: tfind line [LOCATION]',
    complete: completeLocation,
    run: findLine,
  },
  rangeFinder('range', 'inside'),
  rangeFinder('outside', 'outside'),
  {
    name: 'tdump',
    helpClass: 'tracepoints',
    help: 'Print all that the selected trace frame collected.',
    run: tdump,
  },
];
