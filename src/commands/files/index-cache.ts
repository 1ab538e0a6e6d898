import { INDEX_CACHE_DIRECTORY, INDEX_CACHE_ENABLED } from '../../control/files/settings.ts';
import type { Session } from '../session.ts';
import { commandsFor, showSetting } from '../support/set-show.ts';
import type { Command } from '../table/command.ts';

function showCounts(session: Session, indent: string): void {
  const { hits, misses } = session.debug.modules.cacheCounts;
  session.print(
    `${indent}  Cache hits (this session): ${hits}\n${indent}Cache misses (this session): ${misses}\n`,
  );
}

function showAll(session: Session): void {
  for (const setting of [INDEX_CACHE_DIRECTORY, INDEX_CACHE_ENABLED]) {
    session.print(`${setting.name}:  `);
    showSetting(session, setting);
  }
  session.print('index-cache stats:  \n');
  showCounts(session, '  ');
  session.print(
    `\nThe index cache is currently ${session.settings.get(INDEX_CACHE_ENABLED) ? 'enabled' : 'disabled'}.\n`,
  );
}

export const INDEX_CACHE_COMMANDS: readonly Command[] = [
  { name: 'set index-cache', help: 'Change the settings for the index cache.' },
  ...['on', 'off'].map((word): Command => ({
    name: `set index-cache ${word}`,
    help: `Turn the index cache ${word}.\nThis is the old form of "set index-cache enabled ${word}".`,
    run: (session) => session.settings.set(INDEX_CACHE_ENABLED, word === 'on'),
  })),
  {
    name: 'show index-cache',
    help: 'Show the settings for the index cache, and its use.',
    onlyAlone: true,
    run: showAll,
  },
  {
    name: 'show index-cache stats',
    help: 'Show how many large files were found in the index cache, and how many were not.',
    run: (session) => showCounts(session, ''),
  },
  ...commandsFor(INDEX_CACHE_ENABLED),
  ...commandsFor(INDEX_CACHE_DIRECTORY),
];
