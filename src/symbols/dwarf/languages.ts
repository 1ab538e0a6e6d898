import type { SourceLanguage } from '../model.ts';

/** DW_LANG_*. */
const LANGUAGES: readonly (readonly [SourceLanguage, readonly number[]])[] = [
  ['c', [0x01, 0x02, 0x0c, 0x1d, 0x2c]],
  ['c++', [0x04, 0x19, 0x1a, 0x21, 0x2a, 0x2b]],
  ['asm', [0x31, 0x8001]],
  ['fortran', [0x07, 0x08, 0x0e, 0x22, 0x23, 0x2d]],
  ['rust', [0x1c]],
  ['modula-2', [0x0a]],
];

export function languageCoded(code: number, producer: () => string | undefined): SourceLanguage {
  // Before version 13, gm2 says that its language is old C.
  if (code === 0x02 && producer()?.startsWith('GNU Modula-2')) return 'modula-2';
  return LANGUAGES.find(([, codes]) => codes.includes(code))?.[0] ?? 'unknown';
}
