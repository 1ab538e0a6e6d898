import { DebuggerError } from '../../../support/errors.ts';

const SPACE = /\s*/y;
const NAME = /(?:r#(?=[\p{L}_]))?([\p{L}_][\p{L}\p{N}_]*)/uy;
const SIGN = /<<=?|>>=?|\.\.=?|::|->|&&|\|\||[-+*/%&|^=!<>]=|[^\s\w$]/y;
const TERMINATOR = /if\b|(?:t|th|thr|thre|threa|thread|ta|tas|task)\s+\d|-force-condition\b/y;

/** A place in an expression's text. The parser says what it expects, which settles `>>` and `x.0.1`. */
export class Scanner {
  position = 0;

  constructor(readonly text: string) {}

  get rest(): string {
    this.take(SPACE, false);
    return this.text.slice(this.position);
  }

  /** Whether what follows belongs to the command around the expression. */
  get atTerminator(): boolean {
    return this.rest === '' || this.sees(TERMINATOR);
  }

  /** The operator or bracket that comes next, if any. */
  get sign(): string {
    if (this.atTerminator) return '';
    SIGN.lastIndex = this.position;
    return SIGN.exec(this.text)?.[0] ?? '';
  }

  /** `pattern` is sticky. */
  take(pattern: RegExp, skipsSpace = true): RegExpExecArray | undefined {
    if (skipsSpace) this.take(SPACE, false);
    pattern.lastIndex = this.position;
    const match = pattern.exec(this.text) ?? undefined;
    this.position += match?.[0].length ?? 0;
    return match;
  }

  sees(pattern: RegExp): boolean {
    const start = this.position;
    const match = this.take(pattern);
    this.position = start;
    return match !== undefined;
  }

  accept(sign: string): boolean {
    return this.sign === sign && this.acceptStart(sign);
  }

  /** Takes a sign even where it only begins a longer one. */
  acceptStart(sign: string): boolean {
    if (!this.rest.startsWith(sign)) return false;
    this.position += sign.length;
    return true;
  }

  acceptWord(word: string): boolean {
    const start = this.position;
    if (this.take(NAME)?.[0] === word) return true;
    this.position = start;
    return false;
  }

  expect(sign: string): void {
    if (!this.acceptStart(sign)) throw new DebuggerError(`'${sign}' expected`);
  }

  name(): string | undefined {
    return this.take(NAME)?.[1];
  }

  /** Items with commas between them, up to and with the closing sign. */
  list<T>(close: string, item: () => T): T[] {
    const items: T[] = [];
    while (!this.acceptStart(close)) {
      items.push(item());
      if (!this.accept(',') && !this.rest.startsWith(close))
        throw new DebuggerError(close === '>' ? "'>' expected" : `',' or '${close}' expected`);
    }
    return items;
  }
}
