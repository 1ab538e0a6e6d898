import type { LaunchOptions } from '../target.ts';

export interface CommandLine {
  readonly words: readonly string[];
  /** How many execs it takes until the image is the program's own. */
  readonly execs: number;
}

function quote(word: string): string {
  return /^[\w/.,+:@-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`;
}

function split(text: string): string[] {
  return text.split(/[ \t\n]+/).filter((word) => word !== '');
}

export function commandLine({ program, arguments: rest, shell, wrapper = '' }: LaunchOptions): CommandLine {
  const execs = wrapper.trim() === '' ? 1 : 2;
  if (shell === undefined) return { words: [...split(wrapper), program, ...split(rest)], execs };
  const command = ['exec', wrapper, quote(program), rest].filter((part) => part !== '').join(' ');
  return { words: [shell, '-c', command], execs: execs + 1 };
}
