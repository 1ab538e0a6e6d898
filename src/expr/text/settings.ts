import { enumSetting, type Setting } from '../../support/settings.ts';

/** What the C library calls ASCII. */
export const POSIX_CHARSET = 'ANSI_X3.4-1968';

/** Those that a terminal can use: ASCII is a part of each, and no byte of another character looks like it. */
export const HOST_CHARSETS = [
  'auto',
  'ASCII',
  POSIX_CHARSET,
  'UTF-8',
  ...[1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 13, 14, 15, 16].map((part) => `ISO-8859-${part}`),
  ...[437, 850, 866, 1250, 1251, 1252, 1253, 1254, 1255, 1256, 1257].map((page) => `CP${page}`),
  ...'KOI8-R KOI8-U EUC-JP EUC-KR GB2312'.split(' '),
];
const TARGET_CHARSETS = [...HOST_CHARSETS, ...'EBCDIC-US IBM1047 SHIFT_JIS BIG5 GBK GB18030'.split(' ')];
const WIDE_CHARSETS = ['UTF-16', 'UTF-32', 'UCS-2', 'UCS-4'].flatMap((name) => [
  name,
  `${name}BE`,
  `${name}LE`,
]);

/** The character set that the locale names, or ASCII. */
export function localeCharset(): string {
  const { LC_ALL, LC_CTYPE, LANG } = process.env;
  const letters = (name: string): string => name.replace(/[\W_]/g, '').toUpperCase();
  const named = letters(/\.([^@]*)/.exec(LC_ALL || LC_CTYPE || LANG || '')?.[1] ?? LC_CTYPE ?? '');
  return named === 'UTF8'
    ? 'UTF-8'
    : (HOST_CHARSETS.find((name) => letters(name) === named) ?? POSIX_CHARSET);
}

function charsetSetting(
  name: string,
  choices: readonly string[],
  help: string,
  automatic: () => string,
): Setting<string> {
  const owner = name.split('-').slice(0, -1).join(' ');
  return enumSetting(
    name,
    choices,
    'auto',
    help,
    (text) => `The ${owner} character set is "${text === 'auto' ? `auto; currently ${automatic()}` : text}".`,
  );
}

export const HOST_CHARSET = charsetSetting(
  'host-charset',
  HOST_CHARSETS,
  'The character set of the terminal.\nWith "auto" it is the locale\'s. A character that it lacks prints as an escape.',
  localeCharset,
);

export const TARGET_CHARSET = charsetSetting(
  'target-charset',
  TARGET_CHARSETS,
  'The character set of the program\'s strings.\nWith "auto" it is the locale\'s. Literals in expressions are converted to it.',
  localeCharset,
);

export const TARGET_WIDE_CHARSET = charsetSetting(
  'target-wide-charset',
  ['auto', ...WIDE_CHARSETS],
  "The character set of the program's wchar_t strings.",
  () => 'UTF-32',
);
