import { DebuggerError, orUndefined } from '../../support/errors.ts';
import type { Script, ScriptPlace, Statement } from '../../support/script.ts';
import type { Session } from '../session.ts';
import type { Command } from '../table/command.ts';

/** Where commands come from: the user, or a file. */
export interface LineSource {
  readonly isFile: boolean;
  next(prompt: string): string | undefined;
  /** Where the line that was read last stands. */
  place?(): ScriptPlace;
}

export const MOST_BLOCK_NESTING = 253;

/** The next line, joined to those after it for as long as they end in a backslash. */
export function nextLine(source: LineSource, prompt: string): string | undefined {
  let line = source.next(prompt);
  while (line?.endsWith('\\')) {
    const more = source.next('');
    line = line.slice(0, -1) + (more ?? '');
    if (more === undefined) break;
  }
  return line;
}

/** `if` and `while` always open a block; `python` only when it has no code on its own line. */
export function blockOpenedBy(
  session: Session,
  text: string,
): { kind: Command['block']; name: string } | undefined {
  const found = orUndefined(() => session.table.resolve(text));
  const { block, name, unavailable } = found?.entry.command ?? {};
  if (!found || !block || !name || (unavailable && found.args)) return undefined;
  if ((name === 'if' || name === 'while') && !found.args)
    throw new DebuggerError(`${name} command requires an argument.`);
  return { kind: block, name };
}

/** Reads commands up to `end` or, in an `if`, up to `else`. */
function readLines(
  session: Session,
  depth: number,
  allowsElse: boolean,
): { script: Script; endedBy: string } {
  if (depth > MOST_BLOCK_NESTING) throw new DebuggerError('Control nesting too deep!');
  const script: Statement[] = [];
  for (;;) {
    const line = nextLine(session.input, `${' '.repeat(depth)}>`)?.trimStart();
    const word = line?.trimEnd() ?? 'end';
    if (line === undefined || word === 'end' || (word === 'else' && allowsElse))
      return { script, endedBy: word };
    if (word !== '' && word[0] !== '#')
      script.push({ place: session.input.place?.(), ...readNested(session, line, depth + 1) });
  }
}

function readNested(session: Session, text: string, depth: number): Statement {
  const block = blockOpenedBy(session, text);
  if (!block) return { text };
  if (block.name === 'define' && !/\s\S/.test(text))
    throw new DebuggerError('define command requires an argument.');
  if (block.kind === 'text') return { text, body: readText(session, depth) };
  const { script, endedBy } = readLines(session, depth, block.name === 'if');
  return {
    text,
    body: script,
    otherwise: endedBy === 'else' ? readLines(session, depth, false).script : undefined,
  };
}

/** Lines up to `end`, as they are. */
export function readText(session: Session, depth = 0): Script {
  const lines: Statement[] = [];
  for (;;) {
    const text = session.input.next(`${' '.repeat(depth)}>`);
    if (text === undefined || text.trim() === 'end') return lines;
    lines.push({ text });
  }
}

/** Commands up to `end`. */
export function readScript(session: Session): Script {
  return readLines(session, 0, false).script;
}

/**
 * The statement that a line begins, or nothing for a comment. `define` and `commands` check their
 * arguments and ask their questions before they read a body, so at the top level they read it themselves.
 */
export function readStatement(session: Session, line: string): Statement | undefined {
  const text = line.trimStart();
  if (text === '' || text[0] === '#') return undefined;
  const name = blockOpenedBy(session, text)?.name;
  return name === 'if' || name === 'while' ? readNested(session, text, 1) : { text };
}

/** A script as it would be typed, each line after `indent`. */
export function formatScript(script: Script, indent: string): string {
  const inner = `${indent}  `;
  const lines = script.map(({ text, body, otherwise }) => {
    const blocks =
      body &&
      `${formatScript(body, inner)}${otherwise ? `${indent}else\n${formatScript(otherwise, inner)}` : ''}${indent}end\n`;
    return `${indent}${text.trimEnd()}\n${blocks ?? ''}`;
  });
  return lines.join('');
}
