import { DebuggerError } from '../../../support/errors.ts';
import type { Scope } from '../../../symbols/model.ts';
import type { Context } from '../../context.ts';
import { typeOf } from '../../evaluate.ts';
import type { ArithmeticOperator, Expression, UnaryOperator } from '../../expression.ts';
import { bindDollarName, bindName, MOST_NESTING, scopeNamed } from '../../names.ts';
import { INPUT_RADIX } from '../../settings.ts';
import type { Parsed } from '../language.ts';
import { type Lexer, type Token, Tokens } from './lexer.ts';
import { characterLiteral, numberLiteral, stringLiteral } from './literals.ts';
import { TypeParser } from './type-parser.ts';

type BinaryOperator = Extract<Expression, { op: 'binary' }>['operator'];

/** Loosest first. gdb's @ binds just less tightly than addition. */
const LEVELS = ['||', '&&', '|', '^', '&', '== !=', '< > <= >=', '<< >>', '@', '+ -', '* / %'];
const PRECEDENCE = new Map(
  LEVELS.flatMap((level, index) => level.split(' ').map((text) => [text, index] as const)),
);
const ASSIGNMENT = /^(?:[-+*/%&|^]|<<|>>)?=$/;
const PREFIX_WORDS = new Map<string, UnaryOperator>([
  ['__real__', 'real'],
  ['__imag__', 'imaginary'],
]);

/** A recursive-descent parser for C's expressions and gdb's additions to them. */
export class Parser {
  protected readonly tokens: Tokens;
  protected readonly types: TypeParser;
  private depth = 0;

  constructor(
    lexer: Lexer,
    protected readonly context: Context,
    Types = TypeParser,
  ) {
    this.tokens = new Tokens(lexer);
    this.types = new Types(
      this.tokens,
      context,
      () => typeOf(this.sequence(), context),
      (parse) => this.nested(parse),
    );
  }

  parse(): Parsed {
    const expression: Expression = this.startsWholeType(0)
      ? { op: 'type', type: this.types.parse() }
      : this.sequence();
    if (this.tokens.peek().kind !== 'end') {
      throw this.tokens.is(')')
        ? new DebuggerError('Junk after end of expression.')
        : this.tokens.syntaxError();
    }
    return { expression, rest: this.tokens.rest() };
  }

  /** Whether a type stands there, rather than an expression that begins with one. */
  protected startsWholeType(distance: number): boolean {
    return this.types.startsType(distance);
  }

  protected deepen(): void {
    if (++this.depth > MOST_NESTING)
      throw new DebuggerError(`Expression is nested more than ${MOST_NESTING} levels deep.`);
  }

  protected nested<T>(parse: () => T): T {
    const { depth } = this;
    this.deepen();
    const result = parse();
    this.depth = depth;
    return result;
  }

  protected sequence(): Expression {
    let left = this.assignment();
    while (this.tokens.accept(',')) {
      this.deepen();
      left = { op: 'binary', operator: ',', left, right: this.assignment() };
    }
    return left;
  }

  private assignment(): Expression {
    return this.nested(() => {
      const left = this.conditional();
      const { kind, text } = this.tokens.peek();
      if (kind !== 'punctuation' || !ASSIGNMENT.test(text)) return left;
      this.tokens.next();
      const operator = (text.slice(0, -1) || undefined) as ArithmeticOperator | undefined;
      return { op: 'assign', operator, left, right: this.assignment() };
    });
  }

  private conditional(): Expression {
    const test = this.binary(0);
    if (!this.tokens.accept('?')) return test;
    const yes = this.sequence();
    this.tokens.expect(':');
    return { op: 'conditional', test, yes, no: this.nested(() => this.conditional()) };
  }

  private binary(loosest: number): Expression {
    let left = this.unary();
    for (;;) {
      const { kind, text } = this.tokens.peek();
      const level = kind === 'punctuation' ? PRECEDENCE.get(text) : undefined;
      if (level === undefined || level < loosest) return left;
      this.tokens.next();
      this.deepen();
      left = {
        op: 'binary',
        operator: text as BinaryOperator,
        left,
        right: this.nested(() => this.binary(level + 1)),
      };
    }
  }

  protected operand(): Expression {
    return this.nested(() => this.unary());
  }

  protected unary(): Expression {
    const { tokens, types } = this;
    const { kind, text } = tokens.peek();
    if (kind === 'punctuation' && ['-', '+', '!', '~', '*', '&'].includes(text)) {
      tokens.next();
      return { op: 'unary', operator: text as UnaryOperator, operand: this.operand() };
    }
    if (tokens.accept('++') || tokens.accept('--')) {
      return { op: 'increment', by: text === '++' ? 1 : -1, postfix: false, operand: this.operand() };
    }
    if (tokens.accept('sizeof')) return this.measure('sizeof');
    if (tokens.accept('_Alignof') || tokens.accept('__alignof__')) return this.measure('alignof');
    const word = kind === 'name' ? PREFIX_WORDS.get(text) : undefined;
    if (word && tokens.next()) return { op: 'unary', operator: word, operand: this.operand() };
    if ((tokens.is('(') || tokens.is('{')) && this.startsWholeType(1)) {
      tokens.next();
      const type = types.parse();
      tokens.expect(text === '(' ? ')' : '}');
      return { op: text === '(' ? 'cast' : 'at-address', type, operand: this.operand() };
    }
    return this.postfix(this.primary());
  }

  protected measure(operator: 'sizeof' | 'alignof'): Expression {
    const { tokens, types } = this;
    if (!tokens.is('(') || !this.startsWholeType(1))
      return { op: 'unary', operator, operand: this.operand() };
    tokens.next();
    const type = types.parse();
    tokens.expect(')');
    return { op: 'unary', operator, operand: { op: 'type', type } };
  }

  private postfix(first: Expression): Expression {
    for (let operand = first; ; this.deepen()) {
      const longer = this.suffix(operand);
      if (!longer) return operand;
      operand = longer;
    }
  }

  protected suffix(operand: Expression): Expression | undefined {
    const { tokens } = this;
    const { text } = tokens.peek();
    if (tokens.accept('.') || tokens.accept('->'))
      return { op: 'member', operand, name: tokens.name(), arrow: text === '->' };
    if (tokens.accept('('))
      return { op: 'call', callee: operand, args: tokens.accept(')') ? [] : this.list(')') };
    if (tokens.accept('++') || tokens.accept('--'))
      return { op: 'increment', by: text === '++' ? 1 : -1, postfix: true, operand };
    if (!tokens.accept('[')) return undefined;
    const right = this.sequence();
    tokens.expect(']');
    return { op: 'binary', operator: '[]', left: operand, right };
  }

  protected list(closer: string): Expression[] {
    const items = [this.assignment()];
    while (this.tokens.accept(',')) items.push(this.assignment());
    this.tokens.expect(closer);
    return items;
  }

  protected primary(): Expression {
    const { tokens, context } = this;
    switch (tokens.peek().kind) {
      case 'number':
        return { op: 'constant', value: numberLiteral(tokens.next().text, context) };
      case 'character':
        return { op: 'constant', value: characterLiteral(tokens.next(), context) };
      case 'string':
        return this.string();
      case 'dollar':
        return bindDollarName(tokens.next().text, context);
      case 'name':
      case 'quoted-name':
        if (this.types.startsType()) break;
        return this.name();
    }
    if (tokens.accept('::')) return bindName(tokens.name(), { ...context, scope: undefined });
    if (tokens.accept('{')) return { op: 'array', elements: this.list('}') };
    tokens.expect('(');
    const inner = this.sequence();
    tokens.expect(')');
    return inner;
  }

  private string(): Expression {
    const parts: Token[] = [];
    while (this.tokens.peek().kind === 'string') parts.push(this.tokens.next());
    return { op: 'constant', value: stringLiteral(parts, this.context) };
  }

  protected name(): Expression {
    const { tokens, context } = this;
    let name = tokens.name();
    let scope: Scope | undefined;
    while (tokens.accept('::')) {
      scope = scopeNamed(name, scope, context);
      name = tokens.name();
    }
    return this.perhapsOnEntry(scope ? this.nameIn(scope, name) : this.plainName(name), name);
  }

  protected perhapsOnEntry(bound: Expression, name: string): Expression {
    const { tokens } = this;
    if (!tokens.is('@') || !tokens.is('entry', 1)) return bound;
    tokens.next();
    tokens.next();
    if (bound.op !== 'symbol' || bound.symbol.kind !== 'variable' || !bound.symbol.isParameter) {
      throw new DebuggerError(`@entry can be used only for function parameters, not for "${name}"`);
    }
    return { op: 'entry-value', variable: bound.symbol };
  }

  protected nameIn(scope: Scope, name: string): Expression {
    const symbol = this.context.env.space.lookUp(name, scope);
    if (!symbol) throw new DebuggerError(`No symbol "${name}" in specified context.`);
    return { op: 'symbol', symbol };
  }

  /** In a radix above ten, a word such as `ff` is a number unless something has that name. */
  protected plainName(name: string): Expression {
    const { context } = this;
    const radix = context.env.settings.get(INPUT_RADIX);
    const isNumber = radix > 10 && [...name].every((character) => parseInt(character, 36) < radix);
    if (isNumber && !context.env.space.lookUp(name, context.scope)) {
      return { op: 'constant', value: numberLiteral(name, context) };
    }
    return bindName(name, context);
  }
}
