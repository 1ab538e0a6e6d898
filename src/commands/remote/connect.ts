import { connect, disconnect } from '../../control/remote/connect.ts';
import { announce } from '../../control/run/proceed.ts';
import { DebuggerError } from '../../support/errors.ts';
import { visible } from '../../support/text.ts';
import { printable } from '../../target/protocol/packets.ts';
import type { RemoteDriver } from '../../target/remote/driver.ts';
import { leaveTarget } from '../cores/targets.ts';
import type { Session } from '../session.ts';
import type { Command } from '../table/command.ts';
import { completeFile } from '../table/completers.ts';

export function requireRemote({ debug }: Session, refusal: string): RemoteDriver {
  if (!debug.inferior.remote) throw new DebuggerError(refusal);
  return debug.inferior.remote;
}

/** How gdb refuses what only another kind of target can do. */
export function wrongTarget({ debug: { inferior } }: Session): string {
  const kind = inferior.target?.kind ?? (inferior.executable ? 'exec' : 'None');
  return `You can't do that when your target is \`${kind}'`;
}

/** Only an extended connection can take on another process. */
export function refuseOnPlainRemote({ debug }: Session, command: 'run' | 'attach'): void {
  if (debug.inferior.remote?.options.extended === false)
    throw new DebuggerError(
      `The "remote" target does not support "${command}".  Try "help target" or "continue".`,
    );
}

function targetRemote(session: Session, name: string, extended: boolean): void {
  const { debug } = session;
  if (!name)
    throw new DebuggerError(
      'To open a remote debug connection, you need to specify what\nserial device is attached to the remote system\n(e.g. /dev/ttyS0, /dev/ttya, COM1, etc.).',
    );
  leaveTarget(session);
  if (session.fromUser) session.print(`Remote debugging using ${visible(name)}\n`);
  session.out.flush();
  const thread = connect(debug.inferior, name, extended);
  if (!thread) return;
  const { signal } = thread.stop;
  announce(debug, {
    kind: 'stopped',
    thread,
    switched: false,
    hits: [],
    signal,
    arrival: { reason: 'attached' },
  });
}

function sendPacket(session: Session, args: string): void {
  const { client } = requireRemote(session, 'packets can only be sent to a remote target');
  if (!args) throw new DebuggerError('a remote packet must not be empty');
  if (/[$#]|[^ -~]/.test(args))
    throw new DebuggerError('A packet cannot hold "$", "#" or anything but ASCII.');
  session.print(`sending: ${args}\n`);
  session.print(`received: "${printable(client.slowRequest(args))}"\n`);
}

const PLACES = `PLACE is HOST:PORT, the path of a Unix socket or of a serial line, or "| COMMAND"
for a stub that talks on its standard input and output.`;

export const CONNECT_COMMANDS: readonly Command[] = [
  {
    name: 'target remote',
    help: `Debug the program that a remote stub has.\nUsage: target remote PLACE\n${PLACES}`,
    repeat: false,
    complete: completeFile,
    run: (session, args) => targetRemote(session, args, false),
  },
  {
    name: 'target extended-remote',
    help: `Connect to a stub that can also "run" and "attach", and stay when its program ends.\nUsage: target extended-remote PLACE\n${PLACES}`,
    repeat: false,
    complete: completeFile,
    run: (session, args) => targetRemote(session, args, true),
  },
  {
    name: 'disconnect',
    helpClass: 'running',
    help: 'Close the connection to a stub, and leave its program stopped.',
    repeat: false,
    run(session, args) {
      requireRemote(session, wrongTarget(session));
      if (args) throw new DebuggerError('Argument given to "disconnect" when remotely debugging.');
      disconnect(session.debug.inferior);
      if (session.fromUser) session.print('Ending remote debugging.\n');
    },
  },
  {
    name: 'monitor',
    helpClass: 'obscure',
    help: 'Give a remote stub one of its own commands.\nUsage: monitor COMMAND',
    run(session, args) {
      requireRemote(session, '"monitor" command not supported by this target.').monitor(args);
      // The command may have reset the CPU.
      for (const thread of session.debug.threads) thread.forgetStack();
    },
  },
  {
    name: 'maintenance packet',
    help: 'Send a packet to the remote stub, and show its reply.\nUsage: maintenance packet TEXT',
    run: sendPacket,
  },
];
