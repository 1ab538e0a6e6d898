import { MALFORMED, MAX_DEPTH, type Node } from './tree.ts';

export const isDigit = (char: string): boolean => char >= '0' && char <= '9';

/** A place in a mangled name, and what the grammar remembers on its way through one. */
export class Reader {
  position = 0;
  readonly substitutions: Node[] = [];
  /** The latest identifier outside template arguments, which a constructor takes as its name. */
  className = '';
  /** The qualifiers of the latest nested name, which belong to the method that it names. */
  methodQualifiers = '';
  /** In `operator T<int>` the arguments are the operator's, not T's. */
  inConversion = false;
  /** Whether a dependent name was read by the rule that compilers have changed. */
  sawDependentScope = false;
  private depth = 0;

  constructor(
    readonly input: string,
    readonly typedefs: boolean,
    readonly oldDependentScopes: boolean,
  ) {}

  peek(ahead = 0): string {
    return this.input.charAt(this.position + ahead);
  }

  pair(): string {
    return this.input.slice(this.position, this.position + 2);
  }

  next(): string {
    if (this.position >= this.input.length) throw MALFORMED;
    return this.input.charAt(this.position++);
  }

  accept(code: string): boolean {
    if (!this.input.startsWith(code, this.position)) return false;
    this.position += code.length;
    return true;
  }

  expect(code: string): void {
    if (!this.accept(code)) throw MALFORMED;
  }

  digits(): string {
    const start = this.position;
    while (isDigit(this.peek())) this.position++;
    return this.input.slice(start, this.position);
  }

  /** `_` is 0, `0_` is 1, and so on. */
  index(radix = 10): number {
    if (this.accept('_')) return 0;
    let value = 0;
    while (!this.accept('_')) value = value * radix + parseInt(this.next(), radix);
    if (!Number.isSafeInteger(value)) throw MALFORMED;
    return value + 1;
  }

  /** A length, and that many characters. */
  identifier(): string {
    const length = Number(this.digits());
    if (length === 0 || length > this.input.length - this.position) throw MALFORMED;
    return this.input.slice(this.position, (this.position += length));
  }

  until(end: string, item: (reader: Reader) => Node): Node[] {
    const items: Node[] = [];
    while (!this.accept(end)) items.push(item(this));
    return items;
  }

  /** Every cycle in the grammar passes through here. */
  nested(rule: (reader: Reader) => Node): Node {
    if (++this.depth > MAX_DEPTH) throw MALFORMED;
    const node = rule(this);
    this.depth--;
    return node;
  }

  remember(node: Node): Node {
    this.substitutions.push(node);
    return node;
  }
}
