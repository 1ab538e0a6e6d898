import type { Position, Range } from 'vscode-languageserver-protocol';
import { completeLine } from '../../commands/table/completion.ts';
import type { Entry } from '../../commands/table/table.ts';
import { orUndefined } from '../../support/errors.ts';
import type { Analysis } from './analysis.ts';
import type { Answers } from './questions.ts';

/** A place in a file, with its line's text. */
export interface Cursor extends Position {
  readonly text: string;
}

function within({ line }: Position, start: number, end: number): Range {
  return { start: { line, character: start }, end: { line, character: end } };
}

/** The command that some text names, with no arguments after it. */
function commandNamed({ session }: Analysis, text: string): Entry | undefined {
  const entry = session.table.named(text.trim().replace(/\s+/g, ' '));
  const found = entry ? undefined : orUndefined(() => session.table.resolve(text));
  return entry ?? (found?.args === '' ? found.entry : undefined);
}

/** Also finds the command that `document`, `help` or an alias is about, and one that follows `--`. */
function commandAt(analysis: Analysis, cursor: Cursor): { entry: Entry; range: Range } | undefined {
  const { text, line, character } = cursor;
  const word = [...text.matchAll(/[\w.-]+/g)].find(({ 0: { length }, index }) => index + length >= character);
  if (!word || word.index > character || !analysis.commandLines.has(line)) return undefined;
  const end = word.index + word[0].length;
  const before = text.slice(0, end);
  const inner = before.replace(/^\s*(?:alias\s.*=|(?:define|document|help|alias)\s|.*\s--\s)/, '');
  const entry = commandNamed(analysis, inner);
  return entry && { entry, range: within(cursor, word.index, end) };
}

export const ANSWERS: { [Kind in keyof Answers]: (analysis: Analysis, cursor: Cursor) => Answers[Kind] } = {
  problems: ({ problems }) => problems,
  completions(analysis, cursor) {
    const text = cursor.text.slice(0, cursor.character);
    if (!analysis.commandLines.has(cursor.line))
      return { range: within(cursor, 0, 0), items: [], truncated: false };
    const { start, candidates, truncated } = completeLine(analysis.session, text);
    // NUMBER is a reminder for the console, and not a word to put in a file.
    const items = candidates
      .filter((word) => word !== 'NUMBER')
      .map((word) => ({
        word,
        summary: commandNamed(analysis, text.slice(0, start) + word)?.target.command.help.split('\n')[0],
      }));
    return { range: within(cursor, start, text.length), items, truncated };
  },
  help(analysis, cursor) {
    const found = commandAt(analysis, cursor);
    if (!found) return undefined;
    const { command, target } = found.entry;
    return { range: found.range, text: `${target.command.name}\n\n${command.help || target.command.help}` };
  },
  definition(analysis, cursor) {
    const entry = commandAt(analysis, cursor)?.entry;
    return entry && analysis.definitions.get(entry);
  },
};
