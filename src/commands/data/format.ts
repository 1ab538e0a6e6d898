import { DebuggerError } from '../../support/errors.ts';

/** What follows the slash in `x/4dw`. */
export interface Format {
  readonly count?: number;
  readonly letter?: string;
  readonly size?: string;
  /** /r: no printers. */
  readonly raw?: boolean;
}

export function parseFormat(args: string): { format: Format; rest: string } {
  const match = /^\/(-?)(\d*)([a-z]*)\s*/.exec(args);
  if (!match) return { format: {}, rest: args };
  const [whole, minus, digits, letters] = match;
  const letter = letters.replace(/[bhwgr]/g, '').at(-1);
  if (letter && !'xduotacfsiz'.includes(letter))
    throw new DebuggerError(`Undefined output format "${letter}".`);
  const count = minus || digits ? Number(minus + (digits || 1)) : undefined;
  return {
    format: { count, letter, size: letters.replace(/[^bhwg]/g, '').at(-1), raw: letters.includes('r') },
    rest: args.slice(whole.length),
  };
}

/** The letter of a format that is for one value. */
export function valueFormat({ count, letter, size }: Format, command: string): string | undefined {
  if (size) throw new DebuggerError(`Size letters are meaningless in "${command}" command.`);
  if (count !== undefined && count !== 1)
    throw new DebuggerError(`Item count other than 1 is meaningless in "${command}" command.`);
  if (letter === 'i') throw new DebuggerError(`Format letter "i" is meaningless in "${command}" command.`);
  return letter;
}
