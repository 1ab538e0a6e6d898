import type { Session } from '../session.ts';
import type { Command } from '../table/command.ts';
import { CONNECT_COMMANDS } from './connect.ts';
import { TRANSFER_COMMANDS } from './files.ts';
import { LOAD_COMMANDS } from './load.ts';

export const REMOTE_COMMANDS: readonly Command[] = [
  ...CONNECT_COMMANDS,
  ...TRANSFER_COMMANDS,
  ...LOAD_COMMANDS,
];

export function wireRemote(session: Session): void {
  const { debug } = session;
  debug.events.targetOutput.on((text) => session.out.error(text));
  debug.readTargetInput = () => session.ui.readLine('', 'answer');
}
