import { DebuggerError } from '../../support/errors.ts';
import { expandTilde } from '../../support/paths.ts';
import type { Setting, SettingType } from '../../support/settings.ts';
import { decodeEscapes, splitFirst } from '../arguments.ts';
import type { Session } from '../session.ts';
import type { Completer } from '../table/command.ts';
import { completeWords } from '../table/completers.ts';

const LARGEST = 2 ** 32 - 1;

function abbreviates(text: string, ...words: string[]): boolean {
  return text !== '' && words.some((word) => word.startsWith(text));
}

export function parseBoolean(text: string): boolean | undefined {
  if (text === 'o') return undefined;
  if (abbreviates(text, 'on', '1', 'yes', 'enable')) return true;
  return abbreviates(text, 'off', '0', 'no', 'disable') ? false : undefined;
}

export function parseChoice(choices: readonly string[], text: string): string {
  if (text === '')
    throw new DebuggerError(`Requires an argument. Valid arguments are ${choices.join(', ')}.`);
  const [word, junk] = splitFirst(text);
  const matches = choices.includes(word) ? [word] : choices.filter((choice) => choice.startsWith(word));
  if (matches.length !== 1)
    throw new DebuggerError(matches.length > 1 ? `Ambiguous item "${word}".` : `Undefined item: "${word}".`);
  if (junk) throw new DebuggerError(`Junk after item "${word}": ${junk}`);
  return matches[0];
}

function parseNumber(
  session: Session,
  { unlimited, signed }: Extract<SettingType, { kind: 'number' }>,
  text: string,
): number {
  if (text === '')
    throw new DebuggerError(
      `Argument required (integer to set it to${unlimited === undefined ? '' : ', or "unlimited"'}).`,
    );
  const [word, junk] = splitFirst(text);
  if (unlimited !== undefined && abbreviates(word, 'unlimited')) {
    if (junk) throw new DebuggerError(`Junk after "${word}": ${junk}`);
    return Infinity;
  }
  const number = session.evaluateNumber(text);
  if (number === unlimited) return Infinity;
  if (number < -1 && unlimited === -1) throw new DebuggerError('only -1 is allowed to set as unlimited');
  if ((number < 0 && !signed) || Math.abs(number) > LARGEST)
    throw new DebuggerError(`integer ${number} out of range`);
  return number;
}

/** The value that some text gives a setting. */
export function parseSettingValue(session: Session, { type }: Setting, typed: string): unknown {
  const text = typed.trim();
  switch (type.kind) {
    case 'boolean': {
      const value = text === '' ? true : parseBoolean(text);
      if (value === undefined) throw new DebuggerError('"on" or "off" expected.');
      return value;
    }
    case 'auto-boolean': {
      const value = parseBoolean(text);
      if (value !== undefined) return value ? 'on' : 'off';
      if (!abbreviates(text, 'auto', '-1')) throw new DebuggerError('"on", "off" or "auto" expected.');
      return 'auto';
    }
    case 'enum':
      return parseChoice(type.choices, text);
    case 'number':
      return parseNumber(session, type, text);
    case 'string':
      return type.escapes ? decodeEscapes(typed) : typed;
    case 'filename':
      if (text === '' && !type.optional)
        throw new DebuggerError('Argument required (filename to set it to.).');
      return expandTilde(text);
  }
}

const NAMED_ESCAPES = new Map(
  [...'\x07\b\x1b\f\n\r\t'].map((character, index) => [character, `\\${'abefnrt'[index]}`]),
);

export function formatSettingValue({ type }: Setting, value: unknown): string {
  if (typeof value === 'boolean') return value ? 'on' : 'off';
  if (type.kind !== 'string' || !type.escapes) return value === Infinity ? 'unlimited' : String(value);
  return String(value).replace(
    /[\x00-\x1f\x7f"\\]/g,
    (character) =>
      NAMED_ESCAPES.get(character) ??
      `\\${character > ' ' && character < '\x7f' ? character : character.charCodeAt(0).toString(8).padStart(3, '0')}`,
  );
}

/** The words that a setting takes. */
export function settingChoices({ type }: Setting): readonly string[] {
  if (type.kind === 'enum') return type.choices;
  if (type.kind === 'number') return type.unlimited === undefined ? [] : ['unlimited'];
  return type.kind === 'boolean' ? ['on', 'off'] : type.kind === 'auto-boolean' ? ['on', 'off', 'auto'] : [];
}

/** Completes a setting's value. NUMBER only reminds the user that one will do. */
export function completeValue(setting: Setting): Completer {
  const choices = settingChoices(setting);
  return (session, text) => {
    const reminder =
      setting.type.kind === 'number' && choices.length > 0 && !/\S$/.test(text) ? ['NUMBER'] : [];
    return completeWords([...reminder, ...choices])(session, text);
  };
}
