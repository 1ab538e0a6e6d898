import type { Command } from '../table/command.ts';
import { ATTACH_COMMANDS } from './attach.ts';
import { INFERIOR_COMMANDS } from './inferiors.ts';
import { SIGNAL_COMMANDS } from './signals.ts';
import { STACKS_COMMAND } from './stacks.ts';
import { THREAD_COMMANDS } from './threads.ts';

export const PROCESS_COMMANDS: readonly Command[] = [
  ...ATTACH_COMMANDS,
  ...THREAD_COMMANDS,
  STACKS_COMMAND,
  ...INFERIOR_COMMANDS,
  ...SIGNAL_COMMANDS,
];
