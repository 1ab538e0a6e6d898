import { closeCore, coreOf } from '../../control/cores/open.ts';
import { kill } from '../../control/process/lifecycle.ts';
import { disconnect } from '../../control/remote/connect.ts';
import { execFile } from '../files/program.ts';
import type { Session } from '../session.ts';
import type { Command } from '../table/command.ts';
import { completeFile } from '../table/completers.ts';
import { confirmNewTarget } from './index.ts';

export function leaveTarget(session: Session): void {
  const { inferior } = session.debug;
  confirmNewTarget(session);
  if (coreOf(inferior)) closeCore(inferior);
  else if (inferior.target) kill(inferior);
  if (inferior.remote) disconnect(inferior);
}

export const TARGET_COMMANDS: readonly Command[] = [
  { name: 'target', helpClass: 'running', help: 'Choose what to debug: a file, a core or a process.' },
  {
    name: 'target exec',
    help: 'Leave the process or core, and examine an executable.\nUsage: target exec [PROGRAM]',
    repeat: false,
    complete: completeFile,
    run(session, args) {
      leaveTarget(session);
      execFile(session, args);
    },
  },
  {
    name: 'target native',
    aliases: ['target child'],
    help: 'Leave the process or core, and get ready to run programs on this machine.',
    repeat: false,
    run(session) {
      leaveTarget(session);
      if (session.fromUser) session.print('Done.  Use the "run" command to start a process.\n');
    },
  },
];
