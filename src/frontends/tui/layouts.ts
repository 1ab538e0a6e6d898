import { DebuggerError } from '../../support/errors.ts';
import { parseLayout, type Split, type WindowName, windowsOf } from './layout.ts';

const BOTTOM = 'status 0 cmd 1';

const BUILT_IN: Readonly<Record<string, string>> = {
  src: `src 2 ${BOTTOM}`,
  asm: `asm 2 ${BOTTOM}`,
  split: `src 1 asm 1 ${BOTTOM}`,
  'src-regs': `regs 1 src 1 ${BOTTOM}`,
  'asm-regs': `regs 1 asm 1 ${BOTTOM}`,
  dashboard: `{-horizontal {src 3 output 1} 4 {locals 5 backtrace 3 threads 2 breakpoints 2} 3} 3 ${BOTTOM}`,
};

/** `layout` gives these a meaning of their own. */
const RESERVED = ['next', 'prev', 'regs'];
const TWO_WINDOWS = ['split', 'asm-regs', 'src-regs'];

/** The one name that a word is, or begins. */
export function uniqueMatch<T extends string>(names: readonly T[], word: string, what: string): T {
  const matches = names.includes(word as T) ? [word as T] : names.filter((name) => name.startsWith(word));
  if (matches.length === 1) return matches[0];
  if (matches.length === 0) throw new DebuggerError(`Unrecognized ${what} name "${word}"`);
  throw new DebuggerError(`Ambiguous ${what} name "${word}": ${matches.join(', ')}.`);
}

/** The layouts that have names, and which of them is chosen. */
export class Layouts {
  current = 'src';
  private readonly defined = new Map(
    Object.entries(BUILT_IN).map(([name, text]) => [name, parseLayout(text)]),
  );

  get layout(): Split {
    return this.defined.get(this.current) ?? parseLayout(BUILT_IN.src);
  }

  get words(): string[] {
    return [...this.defined.keys(), ...RESERVED];
  }

  has(window: WindowName): boolean {
    return windowsOf(this.layout).includes(window);
  }

  define(name: string, text: string): void {
    if (name === '') throw new DebuggerError('No layout name specified');
    if (name[0] === '-') throw new DebuggerError("Layout name cannot start with '-'");
    if (RESERVED.includes(name)) throw new DebuggerError(`"${name}" cannot name a layout.`);
    this.defined.set(name, parseLayout(text));
  }

  /** The layout that a word after `layout` stands for. */
  resolve(word: string): string {
    const names = [...this.defined.keys()];
    // "sr" and "a" are short for the plain layouts, as in gdb, which has no names for the other two.
    const isHidden = (name: string): boolean => name.endsWith('-regs') && !word.includes('-');
    const name = uniqueMatch(
      this.words.filter((each) => !isHidden(each)),
      word,
      'layout',
    );
    if (name === 'regs') return this.has('regs') ? this.current : this.has('asm') ? 'asm-regs' : 'src-regs';
    if (name !== 'next' && name !== 'prev') return name;
    return names[(names.indexOf(this.current) + (name === 'next' ? 1 : names.length - 1)) % names.length];
  }

  withOneWindow(focus: WindowName | undefined): string {
    return focus === 'asm' || (this.has('asm') && !this.has('src')) ? 'asm' : 'src';
  }

  /** Each has a window in common with the one before. */
  withTwoWindows(): string {
    return TWO_WINDOWS[(TWO_WINDOWS.indexOf(this.current) + 1) % TWO_WINDOWS.length];
  }
}
