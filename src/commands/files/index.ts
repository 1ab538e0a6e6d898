import type { Command } from '../table/command.ts';
import { LIST_COMMAND } from './list.ts';
import { PROGRAM_COMMANDS } from './program.ts';
import { SOURCE_COMMANDS } from './source-info.ts';

export const FILE_COMMANDS: readonly Command[] = [...PROGRAM_COMMANDS, LIST_COMMAND, ...SOURCE_COMMANDS];
