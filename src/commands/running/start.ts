import { kill, launch, rereadExecutable } from '../../control/process/lifecycle.ts';
import { announce, proceed } from '../../control/run/proceed.ts';
import { runFreely } from '../../control/run/plan.ts';
import { ARGS } from '../../control/settings.ts';
import { hex } from '../../support/bytes.ts';
import { DebuggerError } from '../../support/errors.ts';
import { processName } from '../../target/target.ts';
import { setBreakpoint } from '../breakpoints/create.ts';
import { refuseOnPlainRemote } from '../remote/connect.ts';
import type { Session } from '../session.ts';
import type { Command } from '../table/command.ts';
import { completeFile } from '../table/completers.ts';
import { describeSignal, INFERIOR_EVENTS } from './report.ts';
import { splitBackground } from './background.ts';

function run(session: Session, typed: string, stopAt?: 'main' | 'first-instruction'): void {
  const { args, background } = splitBackground(typed);
  const { debug, settings, out } = session;
  const { inferior } = debug;
  if (stopAt === 'main' && !inferior.executable)
    throw new DebuggerError('No symbol table loaded.  Use the "file" command.');
  refuseOnPlainRemote(session, 'run');
  const restart = 'The program being debugged has been started already.\nStart it from the beginning? ';
  if (inferior.target?.execution && session.fromUser && !session.confirm(restart))
    throw new DebuggerError('Program not restarted.');
  if (inferior.target) kill(inferior);
  rereadExecutable(inferior);
  if (stopAt === 'main') setBreakpoint(session, `-qualified ${inferior.space.mainName}`, { temporary: true });
  if (args) settings.set(ARGS, args);
  if (session.fromUser) {
    out.text('Starting program: ');
    out.field('execfile', inferior.executable?.path ?? '', 'filename');
    out.text(` ${settings.get(ARGS)}\n`);
  }
  const thread = launch(debug);
  if (stopAt !== 'first-instruction') return proceed(debug, runFreely, { background });
  thread.stop = { pc: thread.pc };
  inferior.target?.execution?.reclaimTerminal();
  announce(debug, { kind: 'stopped', thread, switched: false, hits: [], arrival: { reason: 'started' } });
}

function killProgram(session: Session): void {
  const { inferior } = session.debug;
  const { pid, number } = inferior;
  if (!inferior.target?.execution) throw new DebuggerError('The program is not being run.');
  if (!session.confirm('Kill the program being debugged? ')) throw new DebuggerError('Not confirmed.');
  kill(inferior);
  if (session.settings.get(INFERIOR_EVENTS))
    session.print(`[Inferior ${number} (${processName(pid)}) killed]\n`);
}

function infoProgram(session: Session): void {
  const { inferior, lastStop: stop } = session.debug;
  if (!inferior.target?.execution || stop?.kind !== 'stopped')
    return session.print('The program being debugged is not being run.\n');
  if (session.debug.thread?.isRunning) throw new DebuggerError('Selected thread is running.');
  const { thread, hits, signal, arrival } = stop;
  const origin = inferior.target.process?.attached ? 'attached' : 'child';
  session.print(
    `\tUsing the running image of ${origin} ${thread.targetId}.\nProgram stopped at ${hex(thread.pc)}.\n`,
  );
  const gone = 'It stopped at a breakpoint that has since been deleted.\n';
  const exists = (hit: (typeof hits)[number]): boolean =>
    session.debug.breakpoints.all.includes(hit.breakpoint);
  if (hits.length > 0)
    for (const hit of hits)
      session.print(exists(hit) ? `It stopped at breakpoint ${hit.breakpoint.number}.\n` : gone);
  else if (signal) session.print(`It stopped with signal ${describeSignal(signal)}.\n`);
  else if (arrival?.reason === 'end-stepping-range') session.print('It stopped after being stepped.\n');
  if (session.fromUser) session.print('Type "info stack" or "info registers" for more information.\n');
}

const STARTS = { helpClass: 'running', repeat: false, complete: completeFile } as const;

export const START_COMMANDS: readonly Command[] = [
  {
    ...STARTS,
    name: 'run',
    aliases: ['r'],
    help: 'Start the program.\nUsage: run [ARGUMENTS]\nThe shell expands the arguments, which may redirect with <, > and >>.\nWithout any, those of the last run or of "set args" are used.',
    run: (session, args) => run(session, args),
  },
  {
    ...STARTS,
    name: 'start',
    help: 'Start the program, and stop at the beginning of main.\nUsage: start [ARGUMENTS]',
    run: (session, args) => run(session, args, 'main'),
  },
  {
    ...STARTS,
    name: 'starti',
    help: 'Start the program, and stop at its very first instruction.\nUsage: starti [ARGUMENTS]',
    run: (session, args) => run(session, args, 'first-instruction'),
  },
  {
    name: 'kill',
    aliases: ['k'],
    helpClass: 'running',
    help: 'End the running program.',
    onlyAlone: true,
    run: killProgram,
  },
  {
    name: 'info program',
    help: 'Show whether the program is running, and where and why it stopped.',
    run: infoProgram,
  },
];
