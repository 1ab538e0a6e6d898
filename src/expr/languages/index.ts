import { DebuggerError } from '../../support/errors.ts';
import type { SourceLanguage } from '../../symbols/model.ts';
import { C_LANGUAGES } from './c/index.ts';
import { CXX } from './cxx/index.ts';
import { FORTRAN } from './fortran/index.ts';
import type { Language } from './language.ts';
import { MODULA_2 } from './modula2/index.ts';
import { RUST } from './rust/index.ts';

const LANGUAGES: readonly Language[] = [...C_LANGUAGES, CXX, FORTRAN, MODULA_2, RUST];

/** A language that is not built is read as "minimal", which is C's expressions. */
export function languageNamed(name: SourceLanguage | string): Language {
  return LANGUAGES.find((language) => language.name === name) ?? languageNamed('minimal');
}

/** The language that the user asked for. One that is not built reads no expression, rather than misread it. */
export function chosenLanguage(name: string): Language {
  const parse = (): never => {
    throw new DebuggerError(
      `expression parsing not implemented for language "${name[0].toUpperCase()}${name.slice(1)}"`,
    );
  };
  return LANGUAGES.find((language) => language.name === name) ?? { ...languageNamed('minimal'), name, parse };
}
