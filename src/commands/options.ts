import { DebuggerError } from '../support/errors.ts';
import type { Setting } from '../support/settings.ts';
import { splitFirst, splitWords } from './arguments.ts';
import type { Session } from './session.ts';
import { completeValue, parseBoolean, parseSettingValue } from './support/setting-values.ts';
import type { Completer, Completions } from './table/command.ts';
import { NO_COMPLETIONS, shifted } from './table/completion.ts';
import { completeWords } from './table/completers.ts';

/** A command's options by name: each a plain flag, one with a word after it, or a setting to override. */
export type OptionTable = Readonly<Record<string, 'flag' | 'text' | Setting>>;

export interface Options {
  readonly rest: string;
  has(name: string): boolean;
  text(name: string): string | undefined;
  /** Runs something with the settings that the options override. */
  apply<T>(action: () => T): T;
}

const DELIMITER = /(?:^|\s)--(?:\s|$)/;

function optionNamed(table: OptionTable, word: string): string[] {
  const name = word.slice(1);
  return Object.hasOwn(table, name)
    ? [name]
    : Object.keys(table).filter((each) => name !== '' && each.startsWith(name));
}

function takeValue(
  session: Session,
  name: string,
  kind: OptionTable[string],
  text: string,
): [unknown, string] {
  if (kind === 'flag') return [true, text];
  const [word, rest] = splitFirst(text);
  if (kind !== 'text' && kind.type.kind === 'boolean') {
    const given = word[0] === '-' ? undefined : parseBoolean(word);
    return given === undefined ? [true, text] : [given, rest];
  }
  if (word === '' || word === '--') throw new DebuggerError(`-${name} requires an argument`);
  if (kind !== 'text') return [parseSettingValue(session, kind, word), rest];
  const [quoted] = /^(?:\\.|'[^']*'|"(?:[^"\\]|\\.)*"|\S)+/.exec(text) ?? [''];
  return [splitWords(quoted)[0], text.slice(quoted.length).trimStart()];
}

/**
 * Reads the options at the start of some arguments. Where an expression follows, which may itself
 * begin with a minus, `needsDelimiter` makes them options only if `--` ends them.
 */
export function parseOptions(
  session: Session,
  args: string,
  table: OptionTable,
  needsDelimiter = false,
): Options {
  const given = new Map<string, unknown>();
  const delimited = args[0] === '-' && DELIMITER.test(args);
  let rest = args;
  while (rest[0] === '-' && (delimited || !needsDelimiter)) {
    const [word, after] = splitFirst(rest);
    const names = optionNamed(table, word);
    if (word === '--') rest = after;
    if (word === '--' || (names.length === 0 && !delimited)) break;
    if (names.length !== 1)
      throw new DebuggerError(`${names.length > 1 ? 'Ambiguous' : 'Unrecognized'} option at: ${rest}`);
    const [value, remaining] = takeValue(session, names[0], table[names[0]], after);
    given.set(names[0], value);
    rest = remaining;
  }
  const apply = <T>(action: () => T): T =>
    [...given].reduce<() => T>((inner, [name, value]) => {
      const kind = table[name];
      return typeof kind === 'string' ? inner : () => session.settings.with(kind, value, inner);
    }, action)();
  return {
    rest,
    has: (name) => given.has(name),
    text: (name) => given.get(name) as string | undefined,
    apply,
  };
}

/** Throws what is wrong with the options of the command that has this completer. Only `--` makes it sure that they are options. */
export function checkOptions(session: Session, args: string, complete: Completer | undefined): void {
  if (complete && 'options' in complete) parseOptions(session, args, complete.options as OptionTable, true);
}

/** Completes options, and then whatever follows them. */
export function completeOptions(table: OptionTable, then?: Completer): Completer {
  const complete: Completer = (session, text) => {
    let rest = text;
    while (rest[0] === '-') {
      const [word, after] = splitFirst(rest);
      const names = optionNamed(table, word);
      if (word === rest && (names.length > 0 || word === '-'))
        return completeWords(Object.keys(table).map((name) => `-${name}`))(session, text);
      if (word === '--')
        return word === rest ? { start: text.length - 2, candidates: ['--'] } : follow(after);
      if (names.length !== 1) break;
      const kind = table[names[0]];
      const [value, more] = splitFirst(after);
      const isOptional = kind === 'flag' || (kind !== 'text' && kind.type.kind === 'boolean');
      if (kind !== 'flag' && value === after && value[0] !== '-')
        return kind === 'text' ? NO_COMPLETIONS : completeValue(kind)(session, text);
      rest = kind === 'flag' || (isOptional && parseBoolean(value) === undefined) ? after : more;
    }
    return follow(rest);

    function follow(operand: string): Completions {
      return then ? shifted(then(session, operand), text.length - operand.length) : NO_COMPLETIONS;
    }
  };
  return Object.assign(complete, { options: table });
}
