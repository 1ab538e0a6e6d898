import { readFileSync } from 'node:fs';
import { attach, detach, kill } from '../../control/process/lifecycle.ts';
import { runFreely } from '../../control/run/plan.ts';
import { announce, proceed } from '../../control/run/proceed.ts';
import { DebuggerError, withFileErrors } from '../../support/errors.ts';
import { processName } from '../../target/target.ts';
import { requireArgument } from '../arguments.ts';
import { refuseOnPlainRemote } from '../remote/connect.ts';
import { splitBackground } from '../running/background.ts';
import type { Session } from '../session.ts';
import type { Command } from '../table/command.ts';
import { dropCore } from '../cores/index.ts';

function attachTo(session: Session, typed: string): void {
  const { debug } = session;
  const { inferior } = debug;
  const { args, background } = splitBackground(typed);
  refuseOnPlainRemote(session, 'attach');
  if (inferior.target?.execution && !session.confirm('A program is being debugged already.  Kill it? '))
    throw new DebuggerError('Not killed.');
  const pid = Number(requireArgument(args, 'process-id to attach'));
  if (!Number.isInteger(pid) || pid <= 0 || pid > 2 ** 31 - 1)
    throw new DebuggerError(`Illegal process-id: ${args}.`);
  if (inferior.target) kill(inferior);
  const program = inferior.executable ? `program: ${inferior.executable.path}, ` : '';
  if (session.fromUser) session.print(`Attaching to ${program}process ${pid}\n`);
  const thread = attach(debug, pid);
  if (background) proceed(debug, runFreely, { background });
  else
    announce(debug, { kind: 'stopped', thread, switched: false, hits: [], arrival: { reason: 'attached' } });
}

function detachFrom(session: Session, args: string): void {
  const { inferior } = session.debug;
  if (inferior.target?.kind === 'core') return dropCore(session);
  if (!inferior.target?.execution) throw new DebuggerError('The program is not being run.');
  if (args) throw new DebuggerError('Argument given to "detach" when debugging a native process.');
  const program = inferior.executable ? `program: ${inferior.executable.path}, ` : '';
  if (session.fromUser) session.print(`Detaching from ${program}${processName(inferior.pid)}\n`);
  const { remote } = inferior;
  if (
    session.fromUser &&
    remote &&
    !remote.options.extended &&
    session.debug.inferiors.filter(({ target }) => target).length === 1
  )
    session.print('Ending remote debugging.\n');
  detach(inferior);
}

const OPEN_FLAGS = { O_APPEND: 0o2000, O_NONBLOCK: 0o4000 };

/** The helper holds the program's terminal modes; what the kernel shows of the process is reported here. */
function infoTerminal(session: Session): void {
  const { target, pid } = session.debug.inferior;
  if (target?.kind !== 'native') return session.print('No saved terminal information.\n');
  if (!session.ui.isInteractive) return session.print('This GDB does not control a terminal.\n');
  const read = (name: string): string =>
    withFileErrors(`/proc/${pid}/${name}`, () => readFileSync(`/proc/${pid}/${name}`, 'utf8'));
  const flags = parseInt(/^flags:\s*(\d+)/m.exec(read('fdinfo/0'))?.[1] ?? '0', 8);
  const names = [
    ['O_RDONLY', 'O_WRONLY', 'O_RDWR'][flags & 3],
    ...Object.entries(OPEN_FLAGS).flatMap(([name, bit]) => (flags & bit ? name : [])),
  ];
  const [, , group] = read('stat')
    .replace(/^.*\) /s, '')
    .split(' ');
  session.print(
    `Inferior's terminal status (currently saved by GDB):\nFile descriptor flags = ${names.join(' | ')}\nProcess group = ${group}\n`,
  );
}

export const ATTACH_COMMANDS: readonly Command[] = [
  {
    name: 'attach',
    helpClass: 'running',
    help: 'Stop a process that is already running, and debug it.\nUsage: attach PID [&]\nIts executable is found by itself, even if it has been deleted or is in a container.\nIf the debugger is killed, the process runs on unharmed.',
    repeat: false,
    run: attachTo,
  },
  {
    name: 'detach',
    helpClass: 'running',
    help: 'Let the process run on by itself.',
    repeat: false,
    run: detachFrom,
  },
  {
    name: 'info terminal',
    help: 'Show how the program has its terminal open, and its process group.',
    run: infoTerminal,
  },
];
