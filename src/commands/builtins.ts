import { ARCHITECTURE_SETTINGS } from '../arch/index.ts';
import { PATCHING } from '../control/breakpoints/patches.ts';
import { CP_ABI, GNUTARGET } from '../control/files/settings.ts';
import { CONTROL_SETTINGS } from '../control/settings.ts';
import { TRACE_SETTINGS } from '../control/trace/settings.ts';
import { EXPRESSION_SETTINGS } from '../expr/settings.ts';
import { STACK_SETTINGS } from '../stack/settings.ts';
import { warn } from '../support/output.ts';
import type { Setting } from '../support/settings.ts';
import { REMOTE_SETTINGS } from '../target/remote/settings.ts';
import { BREAKPOINT_COMMANDS, BREAKPOINT_SETTINGS, wireBreakpoints } from './breakpoints/index.ts';
import { MULTIPLE_SYMBOLS } from './breakpoints/menu.ts';
import { CHECK_COMMANDS } from './checks/index.ts';
import { CLASS_COMMANDS } from './data/classes.ts';
import { DATA_COMMANDS, DATA_SETTINGS, wireData } from './data/index.ts';
import { TYPE_HEX } from './data/types.ts';
import { FILE_COMMANDS, FILE_SETTINGS, wireFiles } from './files/index.ts';
import { OVERLAY_COMMANDS } from './files/overlays.ts';
import { MACRO_COMMANDS } from './macros/index.ts';
import { CONDITIONS_COMMAND } from './maintenance/conditions.ts';
import { MAINTENANCE_COMMANDS } from './maintenance/index.ts';
import { REMOTE_COMMANDS, wireRemote } from './remote/index.ts';
import { RUNNING_COMMANDS, RUNNING_SETTINGS, wireRunning } from './running/index.ts';
import type { Session } from './session.ts';
import { SESSION_SETTINGS } from './settings.ts';
import { FRAME_SETTINGS, STACK_COMMANDS } from './stack/index.ts';
import { BASIC_COMMANDS } from './support/basics.ts';
import { HELP_COMMANDS } from './support/help.ts';
import { settingCommands } from './support/set-show.ts';
import { UNAVAILABLE_COMMANDS } from './support/unavailable.ts';
import { SYMBOL_COMMANDS } from './symbols/index.ts';
import type { Command } from './table/command.ts';
import { TRACE_COMMANDS } from './trace/index.ts';
import type { UserInterface } from './user-interface.ts';
import { SCRIPT_COMMANDS } from './script/index.ts';
import { LANGUAGE_COMMANDS } from './support/language.ts';
import { PROCESS_COMMANDS } from './processes/index.ts';
import { CORE_COMMANDS, CORE_SETTINGS } from './cores/index.ts';
import { TARGET_COMMANDS } from './cores/targets.ts';
import { AUXV_COMMAND } from './system/auxv.ts';
import { PROC_COMMANDS } from './system/proc.ts';

const SETTINGS: readonly Setting[] = [
  ...ARCHITECTURE_SETTINGS,
  ...STACK_SETTINGS,
  ...EXPRESSION_SETTINGS,
  ...CONTROL_SETTINGS,
  ...SESSION_SETTINGS,
  ...FRAME_SETTINGS,
  ...FILE_SETTINGS,
  ...CORE_SETTINGS,
  ...REMOTE_SETTINGS,
  ...DATA_SETTINGS,
  TYPE_HEX,
  ...RUNNING_SETTINGS,
  ...BREAKPOINT_SETTINGS,
  MULTIPLE_SYMBOLS,
  ...TRACE_SETTINGS,
  PATCHING,
  GNUTARGET,
  CP_ABI,
];

const PREFIXES: readonly Command[] = [
  {
    name: 'info',
    aliases: ['inf', 'i'],
    helpClass: 'status',
    help: 'Show something about the program being debugged.',
  },
  { name: 'unset', helpClass: 'support', help: 'Take a setting away.' },
];

/** Every command. A prefix comes before its subcommands, and a later command replaces an earlier of the same name. */
export function builtinCommands(ui: Pick<UserInterface, 'commands' | 'settings'>): Command[] {
  return [
    ...PREFIXES,
    ...settingCommands([...SETTINGS, ...(ui.settings ?? [])]),
    ...HELP_COMMANDS,
    ...BASIC_COMMANDS,
    ...SCRIPT_COMMANDS,
    ...CHECK_COMMANDS,
    ...LANGUAGE_COMMANDS,
    ...BREAKPOINT_COMMANDS,
    ...RUNNING_COMMANDS,
    ...PROCESS_COMMANDS,
    ...STACK_COMMANDS,
    ...DATA_COMMANDS,
    ...CLASS_COMMANDS,
    ...FILE_COMMANDS,
    ...TARGET_COMMANDS,
    ...CORE_COMMANDS,
    ...PROC_COMMANDS,
    AUXV_COMMAND,
    ...MACRO_COMMANDS,
    ...SYMBOL_COMMANDS,
    ...MAINTENANCE_COMMANDS,
    CONDITIONS_COMMAND,
    ...REMOTE_COMMANDS,
    ...OVERLAY_COMMANDS,
    ...TRACE_COMMANDS,
    ...UNAVAILABLE_COMMANDS,
    ...(ui.commands ?? []),
  ];
}

/** Connects a new session to its debugger's events and settings. */
export function wireSession(session: Session): void {
  const { events } = session.debug;
  events.remark.on((message) => session.print(`${message}\n`));
  events.failure.on((message) => session.out.error(`${message}\n`));
  events.trace.on((line) => session.out.trace(`${line}\n`));
  events.warning.on((message) => warn(session.out, message));
  wireRunning(session);
  wireData(session);
  wireFiles(session);
  wireRemote(session);
  wireBreakpoints(session);
}
