import { encodeText } from '../../support/text.ts';

/** A list whose items each have a name: `[frame={…},frame={…}]`. */
export class NamedList {
  constructor(
    readonly name: string,
    readonly items: readonly MiValue[],
  ) {}
}

/** Results in which a name may come twice. */
export class Pairs {
  constructor(
    readonly entries: readonly (readonly [string, MiValue | undefined])[],
    readonly shape: 'tuple' | 'list' = 'tuple',
  ) {}
}

export interface Tuple {
  readonly [name: string]: MiValue | undefined;
}

export type MiValue = string | number | Tuple | Pairs | NamedList | readonly MiValue[];

const ESCAPES: Readonly<Record<string, string | undefined>> = {
  '\n': 'n',
  '\t': 't',
  '\r': 'r',
  '\b': 'b',
  '\f': 'f',
  '\x1b': 'e',
  '\x07': 'a',
  '"': '"',
  '\\': '\\',
};

/** A C string of ASCII alone, so that nothing in it can end a record. */
export function quote(text: string): string {
  const octal = (part: string): string =>
    [...encodeText(part)].map((byte) => `\\${byte.toString(8).padStart(3, '0')}`).join('');
  return `"${text.replace(/[^ !#-[\]-~]/gu, (each) => (ESCAPES[each] ? `\\${ESCAPES[each]}` : octal(each)))}"`;
}

function formatValue(value: MiValue): string {
  if (typeof value !== 'object') return quote(String(value));
  if (value instanceof NamedList)
    return `[${value.items.map((each) => `${value.name}=${formatValue(each)}`).join(',')}]`;
  if (value instanceof Pairs && value.shape === 'list') return `[${formatResults(value)}]`;
  return Array.isArray(value)
    ? `[${value.map(formatValue).join(',')}]`
    : `{${formatResults(value as Tuple | Pairs)}}`;
}

export function entriesOf(results: Tuple | Pairs): Pairs['entries'] {
  return results instanceof Pairs ? results.entries : Object.entries(results);
}

/** A result with no name stands bare, as a breakpoint's locations do in version 2. */
function formatResults(results: Tuple | Pairs): string {
  return entriesOf(results)
    .flatMap(([name, value]) => (value === undefined ? [] : `${name && `${name}=`}${formatValue(value)}`))
    .join(',');
}

/** `head` is the token, the sign and the class: `7^done`. */
export function formatRecord(head: string, results: Tuple | Pairs = {}): string {
  const text = formatResults(results);
  return `${head}${text && `,${text}`}\n`;
}
