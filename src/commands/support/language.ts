import { LANGUAGE } from '../../expr/settings.ts';
import type { Session } from '../session.ts';
import type { Command } from '../table/command.ts';
import { commandsFor } from './set-show.ts';

function showLanguage(session: Session): void {
  const { debug } = session;
  const chosen = session.settings.get(LANGUAGE);
  const { name } = debug.context().language;
  const follows = chosen === 'auto' || chosen === 'local';
  session.print(`The current source language is "${follows ? `auto; currently ${name}` : chosen}".\n`);
  const actual = debug.frame?.scope?.unit.language;
  if (!follows && actual && actual !== chosen)
    session.print('Warning: the current language does not match this frame.\n');
}

const [SET_LANGUAGE, SHOW_LANGUAGE] = commandsFor(LANGUAGE);

export const LANGUAGE_COMMANDS: readonly Command[] = [SET_LANGUAGE, { ...SHOW_LANGUAGE, run: showLanguage }];
