import type { Inferior } from '../../control/inferior.ts';
import { detach, kill } from '../../control/process/lifecycle.ts';
import { DebuggerError } from '../../support/errors.ts';
import { warn } from '../../support/output.ts';
import { visible } from '../../support/text.ts';
import { processName } from '../../target/target.ts';
import { numbersIn } from '../arguments.ts';
import { openProgram } from '../files/program.ts';
import { type OptionTable, parseOptions } from '../options.ts';
import type { Session } from '../session.ts';
import type { Command } from '../table/command.ts';
import { completeFile } from '../table/completers.ts';
import { printSwitch } from './threads.ts';

function description({ pid }: Inferior): string {
  return pid === undefined ? '<null>' : processName(pid);
}

function connectionOf({ remote, target }: Inferior): string {
  if (remote)
    return `1 (${remote.options.extended ? 'extended-' : ''}remote ${visible(remote.options.name)})`;
  return target ? `1 (${target.kind})` : '';
}

function title(inferior: Inferior): string {
  return `${inferior.number} [${description(inferior)}] (${visible(inferior.executable?.path ?? '<noexec>')})`;
}

function infoInferiors(session: Session, args: string): void {
  const { debug } = session;
  const numbers = new Set([...numbersIn(session, args)].map(({ number }) => number));
  const chosen = debug.inferiors.filter(({ number }) => args === '' || numbers.has(number));
  if (chosen.length === 0) return session.print('No inferiors.\n');
  const width = Math.max(20, ...chosen.map((each) => connectionOf(each).length));
  const row = (mark: string, number: string, what: string, connection: string, path: string): void =>
    session.print(
      `${mark} ${number.padEnd(4)} ${what.padEnd(17)} ${connection.padEnd(width)} ${visible(path).padEnd(17)} \n`,
    );
  row(' ', 'Num', 'Description', 'Connection', 'Executable');
  for (const inferior of chosen) {
    const { number, executable, vforkParent } = inferior;
    row(
      inferior === debug.inferior ? '*' : ' ',
      String(number),
      description(inferior),
      connectionOf(inferior),
      executable?.path ?? '',
    );
    if (vforkParent) session.print(`\tis vfork child of inferior ${vforkParent.parent.number}\n`);
    const child = debug.inferiors.find((each) => each.vforkParent?.parent === inferior);
    if (child) session.print(`\tis vfork parent of inferior ${child.number}\n`);
  }
}

function inferiorNumbered({ debug }: Session, number: number): Inferior {
  const inferior = debug.inferiors.find((each) => each.number === number);
  if (!inferior) throw new DebuggerError(`Inferior ID ${number} not known.`);
  return inferior;
}

function selectInferior(session: Session, args: string): void {
  const { debug } = session;
  if (!args) return session.print(`[Current inferior is ${title(debug.inferior)}]\n`);
  debug.selectInferior(inferiorNumbered(session, session.evaluateNumber(args)));
  session.print(`[Switching to inferior ${title(debug.inferior)}]\n`);
  if (debug.thread) printSwitch(session, debug.thread);
}

const ADD_OPTIONS: OptionTable = { copies: 'text', exec: 'text', 'no-connection': 'flag' };

function addInferiors(
  session: Session,
  copies: string | undefined,
  fill: (inferior: Inferior) => void,
): void {
  const { debug } = session;
  const current = debug.inferior;
  for (let count = copies ? session.evaluateNumber(copies) : 1; count > 0; count--) {
    const inferior = debug.addInferior();
    session.print(
      `Added inferior ${inferior.number}${current.target ? ` on connection 1 (${current.target.kind})` : ''}\n`,
    );
    fill(inferior);
  }
}

function addInferior(session: Session, args: string): void {
  const { debug } = session;
  const options = parseOptions(session, args, ADD_OPTIONS);
  const [program, { inferior: current, thread }] = [options.text('exec'), debug];
  if (options.rest) throw new DebuggerError('Invalid argument');
  addInferiors(session, options.text('copies'), (inferior) => {
    if (program === undefined) return;
    debug.selectInferior(inferior);
    try {
      openProgram(session, program);
    } finally {
      debug.thread = thread;
      debug.selectInferior(current);
    }
  });
}

function cloneInferior(session: Session, args: string): void {
  const options = parseOptions(session, args, { copies: 'text' });
  const original = options.rest
    ? inferiorNumbered(session, session.evaluateNumber(options.rest))
    : session.debug.inferior;
  addInferiors(session, options.text('copies'), (inferior) => {
    inferior.useArchitecture(original.arch.platform);
    inferior.copyFrom(original);
    inferior.publishModules();
  });
}

/** A command for a list of inferiors. `act` gives the reason if it cannot be done to one. */
function forEach(
  missing: string,
  act: (session: Session, inferior: Inferior) => string | undefined,
): Command['run'] {
  return (session, args) => {
    if (args === '') throw new DebuggerError(`Requires ${missing}`);
    for (const { number } of numbersIn(session, args)) {
      const inferior = session.debug.inferiors.find((each) => each.number === number);
      const refusal = inferior ? act(session, inferior) : `Inferior ID ${number} not known.`;
      if (refusal) warn(session.out, refusal);
    }
  };
}

function ifRunning(
  end: (inferior: Inferior) => void,
): (session: Session, inferior: Inferior) => string | undefined {
  return (_, inferior) =>
    inferior.target?.execution ? void end(inferior) : `Inferior ID ${inferior.number} is not running.`;
}

function remove({ debug }: Session, inferior: Inferior): string | undefined {
  if (inferior === debug.inferior) return `Can not remove current inferior ${inferior.number}.`;
  return inferior.target
    ? `Can not remove active inferior ${inferior.number}.`
    : void debug.removeInferior(inferior);
}

export const INFERIOR_COMMANDS: readonly Command[] = [
  {
    name: 'info inferiors',
    help: 'List the programs being debugged.\nUsage: info inferiors [LIST]',
    run: infoInferiors,
  },
  {
    name: 'inferior',
    helpClass: 'running',
    help: 'Select one of the programs being debugged, or show which is selected.\nUsage: inferior [NUMBER]',
    run: selectInferior,
  },
  {
    name: 'add-inferior',
    helpClass: 'running',
    help: 'Make room for another program.\nUsage: add-inferior [-copies N] [-exec PROGRAM]',
    complete: completeFile,
    run: addInferior,
  },
  {
    name: 'clone-inferior',
    helpClass: 'running',
    help: 'Make another inferior with the same program, arguments and environment.\nUsage: clone-inferior [-copies N] [NUMBER]',
    run: cloneInferior,
  },
  {
    name: 'remove-inferiors',
    helpClass: 'running',
    help: 'Forget inferiors that have no process.\nUsage: remove-inferiors LIST',
    run: forEach('an argument (inferior id(s) to remove)', remove),
  },
  {
    name: 'kill inferiors',
    help: 'End the processes of some inferiors.\nUsage: kill inferiors LIST',
    run: forEach('argument (inferior id(s) to kill)', ifRunning(kill)),
  },
  {
    name: 'detach inferiors',
    help: 'Let the processes of some inferiors go.\nUsage: detach inferiors LIST',
    run: forEach('argument (inferior id(s) to detach)', ifRunning(detach)),
  },
];
