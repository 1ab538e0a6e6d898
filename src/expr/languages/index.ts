import type { SourceLanguage } from '../../symbols/model.ts';
import { C_LANGUAGES } from './c/index.ts';
import { CXX } from './cxx/index.ts';
import { FORTRAN } from './fortran/index.ts';
import type { Language } from './language.ts';
import { MODULA_2 } from './modula2/index.ts';
import { RUST } from './rust/index.ts';
import { standInFor } from './stand-ins.ts';

const LANGUAGES: readonly Language[] = [...C_LANGUAGES, CXX, FORTRAN, MODULA_2, RUST];

/** A language that is not built is read as "minimal", which is C's expressions. */
export function languageNamed(name: SourceLanguage | string): Language {
  return LANGUAGES.find((language) => language.name === name) ?? languageNamed('minimal');
}

/** The language that the user asked for. It keeps its name even if it is read as "minimal". */
export function chosenLanguage(name: string): Language {
  const language = languageNamed(name);
  return language.name === name ? language : standInFor(name, language);
}
