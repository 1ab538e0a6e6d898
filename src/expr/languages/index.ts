import type { SourceLanguage } from '../../symbols/model.ts';
import { C_LANGUAGES } from './c/index.ts';
import { CXX } from './cxx/index.ts';
import type { Language } from './language.ts';

const LANGUAGES: readonly Language[] = [...C_LANGUAGES, CXX];

/** A language that is not built is read as "minimal", which is C's expressions. */
export function languageNamed(name: SourceLanguage | string): Language {
  return LANGUAGES.find((language) => language.name === name) ?? languageNamed('minimal');
}
