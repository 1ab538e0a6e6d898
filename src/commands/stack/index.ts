import type { Command } from '../table/command.ts';
import { BACKTRACE_COMMANDS } from './backtrace.ts';
import { INFO_FRAME_COMMANDS } from './info-frame.ts';
import { SELECT_COMMANDS } from './select.ts';
import { VARIABLE_COMMANDS } from './variables.ts';
import { APPLY_COMMANDS } from './apply.ts';
import { RETURN_COMMAND } from './return.ts';

export { FRAME_SETTINGS } from './settings.ts';

export const STACK_COMMANDS: readonly Command[] = [
  ...BACKTRACE_COMMANDS,
  ...SELECT_COMMANDS,
  ...INFO_FRAME_COMMANDS,
  ...VARIABLE_COMMANDS,
  ...APPLY_COMMANDS,
  RETURN_COMMAND,
];
