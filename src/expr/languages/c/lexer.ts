import { DebuggerError } from '../../../support/errors.ts';
import { expandLeadingMacro, type MacroSource } from '../../macros/expand.ts';

export interface Token {
  readonly kind:
    'name' | 'quoted-name' | 'number' | 'character' | 'string' | 'dollar' | 'punctuation' | 'end';
  /** Without quotes or the leading $. */
  readonly text: string;
  /** L, u or U before a character or string. */
  readonly prefix?: string;
  readonly start: number;
}

const PUNCTUATION =
  /<<=|>>=|\.\.\.|->|\+\+|--|<<|>>|<=|>=|==|!=|&&|\|\||::|[-+*/%&|^]=?|[~!<>=?:,.()[\]{}@]/y;
const SPACE = /\s*/y;
const NAME = /[A-Za-z_$\u0080-\uffff][\w$\u0080-\uffff]*/y;
const NUMBER = /0[xX](?:[pP][-+]|[\w.])*|\.?\d(?:[eE][-+]|[\w.])*/y;
const QUOTED = /([LuU]?)(?:"((?:[^"\\]|\\.)*)("?)|'((?:[^'\\]|\\.)*)('?))/sy;
const ONE_CHARACTER = /^(?:[^\\]|\\(?:[0-7]{1,3}|x[\da-fA-F]*|[uU][\da-fA-F]*|\^.|.))$/su;
/** Words that end an expression inside a breakpoint command. */
const TERMINATOR = /if\b|(?:t|th|thr|thre|threa|thread|ta|tas|task)\s+\d|-force-condition\b/y;

function matchAt(pattern: RegExp, text: string, at: number): RegExpExecArray | null {
  pattern.lastIndex = at;
  return pattern.exec(text);
}

function quotedToken([, prefix, string, stringEnd, body, bodyEnd]: RegExpExecArray, start: number): Token {
  if (string !== undefined) {
    if (!stringEnd) throw new DebuggerError('Unterminated string in expression.');
    return { kind: 'string', text: string, prefix, start };
  }
  if (!bodyEnd) throw new DebuggerError('Unmatched single quote.');
  if (body === '') throw new DebuggerError('Empty character constant.');
  if (ONE_CHARACTER.test(body)) return { kind: 'character', text: body, prefix, start };
  if (prefix || body.startsWith('\\')) throw new DebuggerError('Invalid character constant.');
  return { kind: 'quoted-name', text: body, start };
}

/** Cuts C text into tokens, one at a time, since what follows the expression need not be C. */
export class Lexer {
  private position = 0;
  private depth = 0;
  /** The text before this came out of a macro: it is not expanded again, and cannot end the expression. */
  private expandedUntil = 0;

  constructor(
    public text: string,
    private readonly stopAtComma: boolean,
    private readonly macros: MacroSource,
    /** Tells where a name really ends, for a language whose names hold more than letters. */
    private readonly nameEnd?: (text: string, start: number, end: number) => number,
  ) {}

  next(): Token {
    do this.take(SPACE);
    while (this.expandMacro());
    const { text, position: start } = this;
    if (start === text.length || this.atStop()) return { kind: 'end', text: '', start };
    const quoted = matchAt(QUOTED, text, start);
    if (quoted) {
      this.position += quoted[0].length;
      return quotedToken(quoted, start);
    }
    const word = this.take(NAME);
    if (word?.[0] === '$') return { kind: 'dollar', text: word.slice(1), start };
    if (word) {
      this.position = this.nameEnd?.(text, start, this.position) ?? this.position;
      return { kind: 'name', text: text.slice(start, this.position), start };
    }
    const number = this.take(NUMBER);
    if (number) return { kind: 'number', text: number, start };
    const punctuation = this.take(PUNCTUATION);
    if (!punctuation) throw new DebuggerError(`Invalid character '${text[start]}' in expression.`);
    if ('([{'.includes(punctuation)) this.depth++;
    else if (')]}'.includes(punctuation)) this.depth--;
    return { kind: 'punctuation', text: punctuation, start };
  }

  private atStop(): boolean {
    const { text, position } = this;
    if (position < this.expandedUntil) return false;
    return (
      (text[position] === ',' && this.stopAtComma && this.depth === 0) ||
      !!matchAt(TERMINATOR, text, position)
    );
  }

  /** If a macro comes next, puts its expansion in its place. The text after it stays as it was typed. */
  private expandMacro(): boolean {
    const { text, position, macros } = this;
    const name = position < this.expandedUntil ? undefined : matchAt(NAME, text, position)?.[0];
    if (!name || name[0] === '$' || this.atStop() || !macros.find(name)) return false;
    const { expansion, length } = expandLeadingMacro(text.slice(position), macros);
    this.text = `${text.slice(0, position)}${expansion} ${text.slice(position + length)}`;
    this.expandedUntil = position + expansion.length;
    return true;
  }

  private take(pattern: RegExp): string | undefined {
    const text = matchAt(pattern, this.text, this.position)?.[0];
    this.position += text?.length ?? 0;
    return text;
  }
}

/** Tokens with look-ahead. */
export class Tokens {
  private readonly ahead: Token[] = [];

  constructor(private readonly lexer: Lexer) {}

  peek(distance = 0): Token {
    while (this.ahead.length <= distance) this.ahead.push(this.lexer.next());
    return this.ahead[distance];
  }

  next(): Token {
    const token = this.peek();
    this.ahead.shift();
    return token;
  }

  /** Whether the token there is that punctuation or keyword. */
  is(text: string, distance = 0): boolean {
    const token = this.peek(distance);
    return token.text === text && (token.kind === 'punctuation' || token.kind === 'name');
  }

  accept(text: string): boolean {
    const found = this.is(text);
    if (found) this.next();
    return found;
  }

  expect(text: string): void {
    if (!this.accept(text)) throw this.syntaxError();
  }

  name(): string {
    const { kind } = this.peek();
    if (kind !== 'name' && kind !== 'quoted-name') throw this.syntaxError();
    return this.next().text;
  }

  rest(): string {
    return this.lexer.text.slice(this.peek().start);
  }

  syntaxError(): DebuggerError {
    return new DebuggerError(`A syntax error in expression, near \`${this.rest()}'.`);
  }
}
