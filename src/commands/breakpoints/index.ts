import type { Command } from '../table/command.ts';
import { CHANGE_COMMANDS } from './change.ts';
import { CREATE_COMMANDS } from './create.ts';
import { INFO_BREAKPOINTS } from './info.ts';

export const BREAKPOINT_COMMANDS: readonly Command[] = [
  ...CREATE_COMMANDS,
  ...CHANGE_COMMANDS,
  INFO_BREAKPOINTS,
];
