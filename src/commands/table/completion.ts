import { orUndefined } from '../../support/errors.ts';
import { compareText, visible } from '../../support/text.ts';
import type { Session } from '../session.ts';
import { MAX_COMPLETIONS } from '../settings.ts';
import type { Completions } from './command.ts';
import { type Entry, firstWord } from './table.ts';

export const NO_COMPLETIONS: Completions = { start: 0, candidates: [] };

/** Completions of the end of some text, counted from its start. */
export function shifted(completions: Completions, distance: number): Completions {
  return { ...completions, start: completions.start + distance };
}

function commandWords(parent: Entry, word: string): string[] {
  const matches = [...parent.children].filter(
    ([name, entry]) => name.startsWith(word) && !entry.target.command.unavailable,
  );
  // An alias that only shortens a name, or is its older spelling with a hyphen, would be noise beside that name.
  const isShortForm = (name: string, { alias }: Entry): boolean =>
    !!alias &&
    (alias.target.command.name === name.replace('-', ' ') ||
      matches.some(([other, entry]) => entry === alias.target && other.startsWith(name)));
  return matches.filter(([name, entry]) => !isShortForm(name, entry)).map(([name]) => name);
}

/** Completes a command line, or the part of one below a prefix. With `namesOnly`, arguments are not completed. */
export function completeCommand(
  session: Session,
  text: string,
  from = session.table.root,
  namesOnly = false,
): Completions {
  let entry = from;
  let rest = text.trimStart();
  while (entry.isPrefix) {
    const word = firstWord(rest);
    const words = word === rest ? commandWords(entry, word) : [];
    if (words.length > 0) return { start: text.length - rest.length, candidates: words };
    const matches = word === rest ? [] : session.table.matching(entry, word);
    if (matches.length !== 1) break;
    entry = matches[0].target;
    rest = rest.slice(word.length).trimStart();
  }

  const found = namesOnly ? undefined : orUndefined(() => entry.command.complete?.(session, rest));
  return found ? shifted(found, text.length - rest.length) : NO_COMPLETIONS;
}

export interface LineCompletions extends Required<Completions> {
  /** The quote that is open before the candidates, if any. */
  readonly quote: string;
  readonly truncated: boolean;
}

/** What Tab offers for a line: in order, each once, and no more than the user wants. */
export function completeLine(session: Session, line: string): LineCompletions {
  const { start, candidates, suffix } = completeCommand(session, line);
  const most = session.settings.get(MAX_COMPLETIONS);
  // A newline in a name would begin a command of the name's choosing.
  const all = [...new Set(candidates)].filter((each) => visible(each) === each).sort(compareText);
  const [only] = all;
  const quote =
    /['"]/.test(line[start - 1] ?? '') && line.split(line[start - 1]).length % 2 === 0 ? line[start - 1] : '';
  return {
    start,
    candidates: all.slice(0, most),
    quote,
    suffix: suffix ?? (only?.endsWith('/') ? '' : `${quote} `),
    truncated: all.length >= most && all.length > 0,
  };
}
