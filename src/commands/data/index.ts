import { ACCESS_SETTINGS } from '../../control/data/regions.ts';
import type { Setting } from '../../support/settings.ts';
import type { Session } from '../session.ts';
import type { Command } from '../table/command.ts';
import { DISPLAY_COMMANDS } from './display.ts';
import { ARCHITECTURE_COMMANDS } from './machine/architecture.ts';
import { EXAMINE_COMMAND } from './memory/examine.ts';
import { PRINT_COMMANDS } from './print.ts';
import { DISASSEMBLE_COMMAND, DISASSEMBLE_NEXT_LINE } from './machine/disassemble.ts';
import { ENDIAN_COMMANDS } from './machine/endian.ts';
import { REGISTER_COMMANDS } from './machine/registers.ts';
import { DUMP_COMMANDS } from './memory/dump.ts';
import { FIND_COMMAND } from './memory/find.ts';
import { REGION_COMMANDS } from './memory/regions.ts';
import { RESTORE_COMMAND } from './memory/restore.ts';
import { PRINTER_COMMANDS } from './printers.ts';
import { checkDataSettings, DATA_SETTING_COMMANDS } from './settings.ts';
import { defineFunctions, VARIABLE_COMMANDS } from './variables.ts';
import { TYPE_COMMANDS } from './types.ts';

export const DATA_COMMANDS: readonly Command[] = [
  ...PRINT_COMMANDS,
  EXAMINE_COMMAND,
  ...DISPLAY_COMMANDS,
  ...PRINTER_COMMANDS,
  ...TYPE_COMMANDS,
  ...REGISTER_COMMANDS,
  ...ENDIAN_COMMANDS,
  ...ARCHITECTURE_COMMANDS,
  DISASSEMBLE_COMMAND,
  FIND_COMMAND,
  ...REGION_COMMANDS,
  ...DUMP_COMMANDS,
  RESTORE_COMMAND,
  ...VARIABLE_COMMANDS,
  ...DATA_SETTING_COMMANDS,
];

export const DATA_SETTINGS: readonly Setting[] = [...ACCESS_SETTINGS, DISASSEMBLE_NEXT_LINE];

export function wireData(session: Session): void {
  checkDataSettings(session);
  defineFunctions(session);
}
