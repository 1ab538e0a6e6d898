import { DebuggerError } from '../../support/errors.ts';
import { basicRegExp } from '../arguments.ts';
import type { Session } from '../session.ts';
import type { Command } from '../table/command.ts';
import { Listing } from './source-lines.ts';

class LastSearch {
  pattern: RegExp | undefined;
}

function search(session: Session, args: string, step: 1 | -1): void {
  const { debug } = session;
  const last = session.state(LastSearch);
  const listing = session.state(Listing);
  if (args) last.pattern = basicRegExp(args);
  if (!last.pattern) throw new DebuggerError('No previous regular expression');
  const current = debug.sources.currentOrMain();
  const { file } = current;
  const { lines } = debug.sources.read(file);
  const from = listing.shown?.last ?? (debug.sources.current ? current.line : 0);
  for (
    let line = Math.min(from + step, step < 0 ? lines.length : Infinity);
    line >= 1 && line <= lines.length;
    line += step
  ) {
    debug.interrupt.poll();
    if (!last.pattern.test(lines[line - 1])) continue;
    listing.print(file, line, line);
    return debug.setIntegerVariable('_', line);
  }
  session.print('Expression not found\n');
}

export const SOURCE_SEARCH_COMMANDS: readonly Command[] = [
  {
    name: 'forward-search',
    aliases: ['search', 'fo'],
    helpClass: 'files',
    help: 'Find the next source line that matches, after the last one listed.\nUsage: forward-search [REGEXP]\nAlone, it uses the last REGEXP again. $_ gets the number of the line.',
    run: (session, args) => search(session, args, 1),
  },
  {
    name: 'reverse-search',
    aliases: ['rev'],
    helpClass: 'files',
    help: 'Find the nearest source line that matches, before the last one listed.\nUsage: reverse-search [REGEXP]\nAlone, it uses the last REGEXP again. $_ gets the number of the line.',
    run: (session, args) => search(session, args, -1),
  },
];
