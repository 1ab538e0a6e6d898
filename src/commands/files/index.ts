import { VERBOSE, SOLIB_SEARCH_PATH } from '../../control/files/settings.ts';
import { SYSROOT } from '../../control/settings.ts';
import type { Session } from '../session.ts';
import type { Command } from '../table/command.ts';
import { announceSymbols } from './announce.ts';
import { EDIT_COMMAND } from './edit.ts';
import { INDEX_CACHE_COMMANDS } from './index-cache.ts';
import { LIBRARY_COMMANDS } from './libraries.ts';
import { LIST_COMMAND } from './list.ts';
import { PROGRAM_COMMANDS } from './program.ts';
import { SOURCE_SEARCH_COMMANDS } from './search.ts';
import { SECTION_COMMANDS } from './sections.ts';
import { SOURCE_COMMANDS } from './source-info.ts';
import { SOURCE_PATH_COMMANDS, wireSourcePath } from './source-path.ts';

export { FILE_SETTINGS } from '../../control/files/settings.ts';

export const FILE_COMMANDS: readonly Command[] = [
  ...PROGRAM_COMMANDS,
  ...SECTION_COMMANDS,
  ...INDEX_CACHE_COMMANDS,
  ...LIBRARY_COMMANDS,
  LIST_COMMAND,
  EDIT_COMMAND,
  ...SOURCE_COMMANDS,
  ...SOURCE_PATH_COMMANDS,
  ...SOURCE_SEARCH_COMMANDS,
];

export function wireFiles(session: Session): void {
  const { debug, settings } = session;
  wireSourcePath(session);
  for (const setting of [SYSROOT, SOLIB_SEARCH_PATH])
    settings.onChange(setting, () => debug.inferiors.forEach(({ libraries }) => libraries.reopen()));
  debug.events.libraryOpened.on(({ name, module, symbolsUnread }) => {
    if (module && !symbolsUnread && settings.get(VERBOSE)) announceSymbols(session, name, module);
  });
}
