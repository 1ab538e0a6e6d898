import { DebuggerError } from '../support/errors.ts';
import { booleanSetting, enumSetting } from '../support/settings.ts';
import type { Context } from './context.ts';

export const CHECK_RANGE = enumSetting(
  'check range',
  ['on', 'off', 'warn', 'auto'],
  'auto',
  'Whether a value out of range in an expression is an error.\nThis covers subscripts, and in Modula-2 overflow too. With "auto" it follows the language.',
  'Range checking is "%s".',
);

/** Set by `set check type warn`. It is kept apart because scripts read `check type` as 0 or 1. */
export const WARN_OF_TYPES = booleanSetting(
  'check type warn',
  false,
  'Whether a type mismatch only warns.',
  '%s',
);

export const CHECK_TYPE = booleanSetting(
  'check type',
  true,
  'Whether mixing types that the language keeps apart is an error.\nModula-2\'s expressions are checked. With "warn" they are evaluated all the same.',
  (text, on, settings) => `Strict type checking is ${!on && settings.get(WARN_OF_TYPES) ? 'warn' : text}.`,
);

export const CASE_SENSITIVE = enumSetting(
  'case-sensitive',
  ['on', 'off', 'auto'],
  'auto',
  'Whether the case of a name matters.\nWith "auto" it does in every language but Fortran.',
  'Case sensitivity in name search is "%s".',
);

export function ignoresCase({ env, language }: Context): boolean {
  const chosen = env.settings.get(CASE_SENSITIVE);
  return chosen === 'auto' ? language.ignoresCase === true : chosen === 'off';
}

/** Refuses, warns of or lets pass a value that is out of range. */
export function rangeFault(message: string, context: Context): void {
  const chosen = context.env.settings.get(CHECK_RANGE);
  if (chosen === 'warn') context.warn(message);
  else if (chosen === 'on' || (chosen === 'auto' && context.language.checksRanges))
    throw new DebuggerError(message);
}

/** Refuses, warns of or lets pass operands whose types do not go together. */
export function typeFault(message: string, context: Context): void {
  const { settings } = context.env;
  if (settings.get(CHECK_TYPE)) throw new DebuggerError(message);
  if (settings.get(WARN_OF_TYPES)) context.warn(message);
}
