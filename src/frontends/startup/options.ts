import { readFileSync } from 'node:fs';
import { DebuggerError } from '../../support/errors.ts';
import { decodeText, visible } from '../../support/text.ts';
import { type OptionName, OPTIONS } from './option-table.ts';

export interface Given {
  readonly name: OptionName;
  readonly value: string;
}

/** A command line, taken apart. */
export class Options {
  readonly given: Given[] = [];
  /** The words that are no options: the program, and then a core or process, or else the program's arguments. */
  readonly operands: string[] = [];

  /** The uses of some options, in the order they were given. */
  all(...names: OptionName[]): Given[] {
    return this.given.filter(({ name }) => names.includes(name));
  }

  has(...names: OptionName[]): boolean {
    return this.all(...names).length > 0;
  }

  last(...names: OptionName[]): string | undefined {
    return this.all(...names).at(-1)?.value;
  }

  get isBatch(): boolean {
    return this.has('batch', 'batch-silent', 'tap');
  }
}

function misuse(message: string): DebuggerError {
  return new DebuggerError(
    `gander: ${visible(message)}\nUse \`gander --help' for a complete list of options.`,
  );
}

function findOption(dashes: string, typed: string): (typeof OPTIONS)[number] {
  const spelled = (accept: (name: string) => boolean): typeof OPTIONS =>
    OPTIONS.filter(({ name, aliases = [] }) => [name, ...aliases].some(accept));
  const [exact] = spelled((name) => name === typed);
  const matches = exact ? [exact] : spelled((name) => typed !== '' && name.startsWith(typed));
  if (matches.length === 1) return matches[0];
  if (matches.length === 0) throw misuse(`unrecognized option '${dashes}${typed}'`);
  const possibilities = matches.map(({ name }) => `'${dashes}${name}'`).join(' ');
  throw misuse(`option '${dashes}${typed}' is ambiguous; possibilities: ${possibilities}`);
}

/** Options have one dash or two, may be abbreviated, and may come before or after the operands. */
export function parseOptions(words: readonly string[]): Options {
  const options = new Options();
  const rest = [...words];
  for (let word = rest.shift(); word !== undefined && word !== '--'; word = rest.shift()) {
    const [, dashes, typed, attached] = /^(--?)(?=.)([^=]*)(?:=(.*))?$/s.exec(word) ?? [];
    if (dashes === undefined) {
      options.operands.push(word);
      continue;
    }
    const { name, value: takes } = findOption(dashes, typed);
    if (!takes && attached !== undefined) throw misuse(`option '${dashes}${name}' doesn't allow an argument`);
    const value = takes ? (attached ?? rest.shift()) : '';
    if (value === undefined) throw misuse(`option '${dashes}${typed}' requires an argument`);
    options.given.push({ name, value });
    if (name === 'args') break;
  }
  options.operands.push(...rest);
  if (options.has('args') && options.operands.length === 0)
    throw new DebuggerError("gander: `--args' specified but no program specified");
  return options;
}

/** Node.js replaces the bytes of an argument that are not UTF-8. The kernel still has them. */
export function exactWords(words: readonly string[]): readonly string[] {
  if (!words.some((word) => word.includes('\ufffd'))) return words;
  return decodeText(readFileSync('/proc/self/cmdline'))
    .split('\0')
    .slice(-words.length - 1, -1);
}
