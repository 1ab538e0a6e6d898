import { DebuggerError } from '../../../support/errors.ts';
import type { ProgramSymbol } from '../../../symbols/model.ts';
import { type Type, VOID } from '../../../symbols/types.ts';
import type { ArithmeticOperator, ComparisonOperator, Expression, UnaryOperator } from '../../expression.ts';
import { bindDollarName, bindName } from '../../names.ts';
import { addressOf } from '../../operators/access.ts';
import { cast, makeComplex } from '../../operators/cast.ts';
import { isTrue, pointerTo } from '../../operators/kinds.ts';
import { encodeTyped } from '../../text/charset.ts';
import { Value } from '../../value.ts';
import { numberLiteral } from '../c/literals.ts';
import { assigning, type Level, operation, OperatorParser } from '../operator-parser.ts';
import { application, type Argument, component } from './application.ts';
import { startOf } from './arrays.ts';
import { type Intrinsic, INTRINSICS } from './intrinsics.ts';
import { findInSight, findQualified, spellings } from './names.ts';
import { calculate, concatenate, conform, logical, power, relate } from './operators.ts';
import { CHARACTER, COMPLEX_CONSTANT, intrinsicType, stringOf } from './types.ts';

const NAME = /[A-Za-z_][\w$]*/y;
/** The dot in `1.eq.2` belongs to the operator. */
const NUMBER = /(0x[\da-f]+)|((?:\d+(?:\.(?![a-z]{2,}\.)\d*)?|\.\d+)(?:[edq][-+]?\d+)?)(?:_(\d+))?(\w*)/iy;
const STRING = /'((?:[^']|'')*)('?)|"((?:[^"]|"")*)("?)/y;
const TYPE =
  /(?:(single|double)\s+(precision|complex)|(integer|real|logical|complex|character)(?:_(\d+))?)\b/iy;
const KIND = /\*\s*(\d+)|\(\s*kind\s*=\s*(\d+)\s*\)/iy;

const RELATIONS: Readonly<Record<string, ComparisonOperator | undefined>> = {
  '.eq.': '==',
  '.ne.': '!=',
  '/=': '!=',
  '.lt.': '<',
  '.le.': '<=',
  '.gt.': '>',
  '.ge.': '>=',
};

function infix(
  pattern: RegExp,
  apply: (operator: string) => Parameters<typeof operation>[2],
  groupsRight = false,
): Level {
  return {
    infix: pattern,
    groupsRight,
    build: (operator, ...operands) => operation(operator, operands, apply(operator.toLowerCase())),
  };
}

function arithmetic(pattern: RegExp): Level {
  return infix(pattern, (operator) => ([left, right], context, evaluation) => {
    const divisor = evaluation.live ? right : evaluation.placeholder(right.type);
    return calculate(operator as ArithmeticOperator, left, divisor, context);
  });
}

function shared(pattern: RegExp, operator: '||' | '&&' | '@'): Level {
  return { infix: pattern, build: (_, left, right) => ({ op: 'binary', operator, left, right }) };
}

function assignment(left: Expression, right: Expression): Expression {
  if (left.op === 'convenience') return { op: 'assign', left, right };
  return assigning('=', [left, right], ([target, source], context) =>
    target.store(cast(conform(source, target, context), target.type, context)),
  );
}

function address(operand: Expression): Expression {
  if (operand.op === 'linker-symbol') return { op: 'unary', operator: '&', operand };
  return operation('&', [operand], ([value], context) => {
    const start = startOf(value);
    return start === undefined ? addressOf(value, context) : pointerTo(value, start);
  });
}

const unary = (operator: string, operand: Expression): Expression => ({
  op: 'unary',
  operator: operator as UnaryOperator,
  operand,
});

const LEVELS: readonly Level[] = [
  { infix: /=(?!=)/y, groupsRight: true, build: (_, left, right) => assignment(left, right) },
  infix(
    /\.(?:n?eqv|xor)\./iy,
    (operator) =>
      ([left, right], context) =>
        logical((isTrue(left) === isTrue(right)) === (operator === '.eqv.'), context),
  ),
  shared(/\.or\./iy, '||'),
  shared(/\.and\./iy, '&&'),
  { prefix: /\.not\./iy, apply: (_, operand) => unary('!', operand) },
  infix(
    /\.(?:eq|ne|[lg][te])\.|[=/]=|[<>]=?/iy,
    (operator) =>
      ([left, right], context) =>
        logical(
          relate(RELATIONS[operator] ?? (operator as ComparisonOperator), left, right, context),
          context,
        ),
  ),
  infix(
    /\/\//y,
    () =>
      ([left, right]) =>
        concatenate(left, right),
  ),
  arithmetic(/&/y),
  shared(/@/y, '@'),
  arithmetic(/[-+]/y),
  arithmetic(/\*(?!\*)|\/(?![/=])/y),
  { prefix: /[-+~]/y, apply: unary },
  infix(
    /\*\*/y,
    () =>
      ([base, exponent], context) =>
        power(base, exponent, context),
    true,
  ),
  {
    prefix: /[*&]/y,
    apply: (operator, operand) => (operator === '&' ? address(operand) : unary('*', operand)),
  },
];

/** Fortran's expressions, with gdb's `&`, `*`, `@`, casts and `sizeof`. */
export class Parser extends OperatorParser {
  protected readonly levels = LEVELS;

  protected suffix(operand: Expression): Expression | undefined {
    if (this.take(/%/y)) return component(operand, this.expect(NAME));
    return (
      this.take(/\(/y) &&
      application(
        operand,
        this.list(/\)/y, () => this.argument()),
      )
    );
  }

  private argument(): Argument {
    const part = (): Expression | undefined => (this.sees(/[:,)]/y) ? undefined : this.expression());
    const parts = [this.sees(/:/y) ? undefined : this.expression()];
    while (parts.length < 3 && this.take(/:/y)) parts.push(part());
    return parts;
  }

  protected primary(): Expression {
    const { context } = this;
    const value = this.number() ?? this.string();
    if (value) return { op: 'constant', value };
    const truth = this.take(/\.(?:(true)|false)\./iy);
    if (truth) return { op: 'constant', value: logical(Boolean(truth[1]), context) };
    const dollar = this.take(/\$([\w$]*)/y);
    if (dollar) return bindDollarName(dollar[1], context);
    if (this.take(/\(/y)) return this.parenthesized();
    const type = this.intrinsicType();
    return type ? this.typeExpression(type) : this.name();
  }

  private parenthesized(): Expression {
    const inner = this.expression();
    const imaginary = this.take(/,/y) && this.expression();
    this.expect(/\)/y);
    if (imaginary)
      return operation('complex', [inner, imaginary], ([re, im], context) =>
        makeComplex(COMPLEX_CONSTANT, re, im, context),
      );
    return inner.op === 'type'
      ? { op: 'cast', type: inner.type, operand: this.expression(LEVELS.length) }
      : inner;
  }

  private number(): Value | undefined {
    const match = this.take(NUMBER);
    if (!match) return undefined;
    const [typed, hexadecimal, digits, kind, junk] = match;
    if (junk) throw new DebuggerError(`Invalid number "${typed}".`);
    const value = numberLiteral(hexadecimal || digits.replace(/[dq]/i, 'e'), this.context);
    const isReal = value.shape.kind === 'float';
    if (!isReal && !kind) return value;
    return cast(value, intrinsicType(isReal ? 'real' : 'integer', kind ? Number(kind) : 8), this.context);
  }

  private string(): Value | undefined {
    const match = this.take(STRING);
    if (!match) return undefined;
    const [[quote], single, singleEnd, double, doubleEnd] = match;
    if (!singleEnd && !doubleEnd) throw new DebuggerError('Unterminated string in expression.');
    const { env } = this.context;
    const bytes = encodeTyped((singleEnd ? single : double).replaceAll(quote + quote, quote), CHARACTER, env);
    return Value.ofBytes(env, stringOf(bytes.length), bytes);
  }

  /** Fortran reserves no words, so a variable called `real` hides the type. */
  private intrinsicType(): Type | undefined {
    const match = this.sees(TYPE);
    if (!match || findInSight(match[0], this.context)?.kind === 'variable') return undefined;
    this.take(TYPE);
    const [, precision, of, family, suffix] = (match as (string | undefined)[]).map((each) =>
      each?.toLowerCase(),
    );
    if (!family) return intrinsicType(of === 'complex' ? of : 'real', precision === 'double' ? 8 : 4);
    const [, starred, named] = (this.take(KIND) ?? []) as (string | undefined)[];
    const kind = suffix ?? starred ?? named;
    if (family === 'character' && starred && starred !== '1') return stringOf(Number(starred));
    return intrinsicType(family, kind === undefined ? undefined : Number(kind));
  }

  private typeExpression(base: Type): Expression {
    let type = base;
    while (this.take(/\*/y)) type = this.context.env.types.pointerTo(type);
    if (!this.take(/\(/y)) return { op: 'type', type };
    const operand = this.expression();
    this.expect(/\)/y);
    return { op: 'cast', type, operand };
  }

  private name(): Expression {
    const { context } = this;
    const names = [this.expect(NAME)];
    while (this.take(/::(?=[A-Za-z_])/y)) names.push(this.expect(NAME));
    if (names.length > 1) return this.bound(findQualified(names, context));
    const [name] = names;
    const symbol = findInSight(name, context);
    if (symbol) return this.bound(symbol);
    if (name === 'void') return this.typeExpression(VOID);
    if (name.toLowerCase() === 'sizeof') return unary('sizeof', this.sizeofOperand());
    const intrinsic = INTRINSICS.get(name.toLowerCase());
    if (intrinsic && this.take(/\(/y)) return this.intrinsic(name.toUpperCase(), intrinsic);
    const { space } = context.env;
    const tag = spellings(name, context)
      .flatMap((each) => (space.lookUp(each) ? [] : (space.lookUpTag(each) ?? [])))
      .at(0);
    const bound = tag ? this.bound(tag) : bindName(name, context);
    return bound.op === 'symbol' ? this.bound(bound.symbol) : bound;
  }

  private sizeofOperand(): Expression {
    this.expect(/\(/y);
    const operand = this.expression();
    this.expect(/\)/y);
    return operand;
  }

  private bound(symbol: ProgramSymbol): Expression {
    return symbol.kind === 'typedef' || symbol.kind === 'tag'
      ? this.typeExpression(symbol.type)
      : { op: 'symbol', symbol };
  }

  private intrinsic(name: string, intrinsic: Intrinsic): Expression {
    const args = this.list(/\)/y, () => this.expression());
    if (args.length < intrinsic.least || args.length > intrinsic.most)
      throw new DebuggerError(`Wrong number of arguments for ${name}`);
    return operation(name, args, ([first, ...rest], context) => intrinsic.apply([first, ...rest], context));
  }
}
