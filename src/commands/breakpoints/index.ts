import type { Command } from '../table/command.ts';
import { CHANGE_COMMANDS } from './change.ts';
import { CREATE_COMMANDS } from './create.ts';
import { INFO_BREAKPOINTS } from './info.ts';
import { DPRINTF_COMMAND } from './dprintf.ts';
import { SAVE_COMMANDS } from './save.ts';
import { SKIP_COMMANDS } from './skip.ts';
import { CATCH_COMMANDS } from './catch.ts';
import { WATCH_COMMANDS } from './watch.ts';

export { DPRINTF_SETTINGS as BREAKPOINT_SETTINGS, wireDprintf as wireBreakpoints } from './dprintf.ts';

export const BREAKPOINT_COMMANDS: readonly Command[] = [
  ...CREATE_COMMANDS,
  ...CHANGE_COMMANDS,
  INFO_BREAKPOINTS,
  DPRINTF_COMMAND,
  ...SAVE_COMMANDS,
  ...SKIP_COMMANDS,
  ...CATCH_COMMANDS,
  ...WATCH_COMMANDS,
];
