import { resolveCode } from '../../control/locations/resolve.ts';
import { parseLocation } from '../../control/locations/spec.ts';
import { finish, runToLocation, untilLaterLine } from '../../control/run/finishing.ts';
import { runFreely } from '../../control/run/plan.ts';
import { proceed } from '../../control/run/proceed.ts';
import { type Calls, stepInstructions, stepLines } from '../../control/run/stepping.ts';
import { DebuggerError } from '../../support/errors.ts';
import { requireArgument } from '../arguments.ts';
import { setIgnoreCount } from '../breakpoints/change.ts';
import type { Session } from '../session.ts';
import { printFrame } from '../stack/print-frame.ts';
import type { Command } from '../table/command.ts';
import { completeLocation } from '../table/complete-location.ts';
import { hex } from '../../support/bytes.ts';
import { splitBackground } from './background.ts';

function stepper(plan: typeof stepLines, calls: Calls): Command['run'] {
  return (session, typed) => {
    const { args, background } = splitBackground(typed);
    session.debug.requireLiveThread();
    const count = args ? session.evaluateNumber(args) : 1;
    if (count > 0)
      proceed(session.debug, (thread) => plan(thread, calls, count), { stepping: true, background });
  };
}

function continueProgram(session: Session, typed: string): void {
  const { args, background } = splitBackground(typed);
  const { debug, fromUser } = session;
  debug.requireLiveThread();
  if (args === '-a') throw new DebuggerError("`-a' is meaningless in all-stop mode.");
  if (args) {
    const hits = debug.lastStop?.kind === 'stopped' ? debug.lastStop.hits : [];
    const stoppedAt = hits
      .map(({ breakpoint }) => breakpoint)
      .filter((each) => debug.breakpoints.all.includes(each));
    const sentences = stoppedAt.map(
      (each) => `${setIgnoreCount(session, each, session.evaluateNumber(args) - 1)}  `,
    );
    if (fromUser) session.print(sentences.join('') || 'Not stopped at any breakpoint; argument ignored.\n');
  }
  if (fromUser) session.print('Continuing.\n');
  proceed(debug, runFreely, { background });
}

function finishFrame(session: Session, typed: string): void {
  const { args, background } = splitBackground(typed);
  const { debug } = session;
  debug.requireLiveThread();
  if (args) throw new DebuggerError('The "finish" command does not take any arguments.');
  const frame = debug.requireFrame();
  if (!frame.caller) throw new DebuggerError('"finish" not meaningful in the outermost frame.');
  if (frame.kind !== 'inline' && frame.function?.type.noReturn) {
    const question = `warning: Function ${frame.functionName} does not return normally.\nTry to finish anyway? `;
    if (!session.confirm(question)) throw new DebuggerError('Not confirmed.');
  }
  if (session.fromUser) {
    session.print('Run till exit from ');
    printFrame(session, frame, 'location', { numbered: true, setsPosition: false });
  }
  proceed(debug, (thread) => finish(thread, frame), { background });
}

function runUntil(session: Session, typed: string, inAnyFrame: boolean): void {
  const { args, background } = splitBackground(typed);
  const { debug } = session;
  if (!args && !inAnyFrame) return proceed(debug, untilLaterLine, { stepping: true, background });
  const { inferior } = debug.requireLiveThread();
  const frame = debug.requireFrame();
  const { spec, rest } = parseLocation(requireArgument(args, 'a location'), debug.context());
  if (!spec || rest) throw new DebuggerError('Junk at end of arguments.');
  const addresses = resolveCode(inferior, spec, frame.position).map(({ address }) => address);
  proceed(debug, (thread) => runToLocation(thread, frame, addresses, inAnyFrame), { background });
}

function jump(session: Session, typed: string): void {
  const { args, background } = splitBackground(typed);
  const { debug } = session;
  const thread = debug.requireLiveThread();
  const { spec, rest } = parseLocation(requireArgument(args, 'starting address'), debug.context());
  if (!spec || rest) throw new DebuggerError(`Junk at end of line specification: ${rest}`);
  const places = resolveCode(thread.inferior, spec, debug.frame?.position);
  if (places.length !== 1) throw new DebuggerError('Unreasonable jump request');
  const [{ address, position }] = places;
  const here = thread.stack.innermost.activation.code.function();
  const leaves = here && thread.inferior.space.codeAt(address).function() !== here;
  if (leaves && !session.confirm(`Line ${position?.line ?? 0} is not in \`${here.name}'.  Jump anyway? `)) {
    throw new DebuggerError('Not confirmed.');
  }
  if (session.fromUser) session.print(`Continuing at ${hex(address)}.\n`);
  thread.jumpTo(address);
  thread.stop = {};
  proceed(debug, runFreely, { background });
}

export const STEP_COMMANDS: readonly Command[] = [
  {
    name: 'jump',
    aliases: ['j'],
    helpClass: 'running',
    help: 'Let the program run on from another place.\nUsage: jump LOCATION\nOnly the pc changes. A breakpoint at the place stops it at once.',
    complete: completeLocation,
    run: jump,
  },
  {
    name: 'continue',
    aliases: ['fg', 'c'],
    helpClass: 'running',
    help: 'Let the program run on.\nUsage: continue [N]\nWith N, the breakpoint that it stopped at is passed N-1 times.',
    run: continueProgram,
  },
  {
    name: 'step',
    aliases: ['s'],
    helpClass: 'running',
    help: 'Run to the next source line, going into calls.\nUsage: step [COUNT]\nA function that has no line information is stepped over.',
    run: stepper(stepLines, 'into'),
  },
  {
    name: 'next',
    aliases: ['n'],
    helpClass: 'running',
    help: 'Run to the next source line, going over calls.\nUsage: next [COUNT]',
    run: stepper(stepLines, 'over'),
  },
  {
    name: 'stepi',
    aliases: ['si'],
    helpClass: 'running',
    help: 'Run one instruction.\nUsage: stepi [COUNT]',
    run: stepper(stepInstructions, 'into'),
  },
  {
    name: 'nexti',
    aliases: ['ni'],
    helpClass: 'running',
    help: 'Run one instruction, or the whole of a call.\nUsage: nexti [COUNT]',
    run: stepper(stepInstructions, 'over'),
  },
  {
    name: 'finish',
    aliases: ['fin'],
    helpClass: 'running',
    help: 'Run until the selected frame returns, and show what it returned.',
    run: finishFrame,
  },
  {
    name: 'until',
    aliases: ['u'],
    helpClass: 'running',
    help: 'Run to a later line, or to a place in this frame.\nUsage: until [LOCATION]\nAlone it is like "next", but does not stop on going back to the top of a loop.\nIt also stops when the frame returns.',
    complete: completeLocation,
    run: (session, args) => runUntil(session, args, false),
  },
  {
    name: 'advance',
    helpClass: 'running',
    help: 'Run to a place, in this frame or in any that it calls.\nUsage: advance LOCATION\nIt also stops when the frame returns.',
    complete: completeLocation,
    run: (session, args) => runUntil(session, args, true),
  },
];
