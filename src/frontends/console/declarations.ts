import { skippedSetting } from '../../commands/support/unavailable.ts';
import type { Command } from '../../commands/table/command.ts';
import { booleanSetting, type Setting } from '../../support/settings.ts';
import { MI_ASYNC } from '../mi/server.ts';
import { INTERPRETER_COMMANDS } from '../mi/terminals.ts';
import { AUTO_LOAD_COMMANDS, AUTO_LOAD_SETTINGS } from '../startup/auto-load.ts';
import { STARTUP_QUIETLY } from '../startup/sequence.ts';
import { configurationText } from '../startup/usage.ts';
import { TUI_COMMANDS } from '../tui/commands.ts';
import { TUI_SETTINGS } from '../tui/settings.ts';
import { HISTORY_COMMANDS, HISTORY_SETTINGS } from './history.ts';
import { LOGGING_COMMANDS, LOGGING_SETTINGS } from './logging.ts';
import { SCREEN_SETTINGS } from './screen.ts';
import { STYLE_SETTINGS } from './styles.ts';

export const EDITING = booleanSetting(
  'editing',
  true,
  "Whether lines typed at a terminal can be edited with Emacs's keys, recalled and completed.",
  'Editing of command lines as they are typed is %s.',
);

const SHOW_CONFIGURATION: Command = {
  name: 'show configuration',
  help: 'Show how gander is installed, as -configuration does.',
  run: (session) => session.print(configurationText()),
};

/** What the console adds to the command table. `builtinCommands` takes this as it is, with no terminal. */
export const CONSOLE_DECLARATIONS: { commands: readonly Command[]; settings: readonly Setting[] } = {
  commands: [
    ...HISTORY_COMMANDS,
    ...LOGGING_COMMANDS,
    ...AUTO_LOAD_COMMANDS,
    ...INTERPRETER_COMMANDS,
    ...TUI_COMMANDS,
    SHOW_CONFIGURATION,
    ...['auto-load scripts-directory', 'style disassembler', 'style tui-current-position'].flatMap(
      skippedSetting,
    ),
  ],
  settings: [
    EDITING,
    MI_ASYNC,
    STARTUP_QUIETLY,
    ...SCREEN_SETTINGS,
    ...HISTORY_SETTINGS,
    ...LOGGING_SETTINGS,
    ...STYLE_SETTINGS,
    ...TUI_SETTINGS,
    ...AUTO_LOAD_SETTINGS,
  ],
};
