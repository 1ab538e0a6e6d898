import type { Command } from '../table/command.ts';
import { ALIAS_COMMAND } from './alias.ts';
import { CONTROL_COMMANDS } from './control.ts';
import { DEFINE_COMMANDS } from './define.ts';
import { PRINTF_COMMANDS } from './printf.ts';

export const SCRIPT_COMMANDS: readonly Command[] = [
  ...CONTROL_COMMANDS,
  ...DEFINE_COMMANDS,
  ALIAS_COMMAND,
  ...PRINTF_COMMANDS,
];
