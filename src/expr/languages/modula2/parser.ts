import { DebuggerError } from '../../../support/errors.ts';
import type { ProgramSymbol, Scope } from '../../../symbols/model.ts';
import { arrayOf, type Type } from '../../../symbols/types.ts';
import { typeFault } from '../../checks.ts';
import type { ComparisonOperator, Expression } from '../../expression.ts';
import { bindDollarName, bindName, scopeNamed } from '../../names.ts';
import { subscript } from '../../operators/access.ts';
import { unaryArithmetic } from '../../operators/arithmetic.ts';
import { cast } from '../../operators/cast.ts';
import { isIntegral } from '../../operators/kinds.ts';
import { Value } from '../../value.ts';
import { numberLiteral, stringLiteral } from '../c/literals.ts';
import { assigning, type Level, operation, OperatorParser } from '../operator-parser.ts';
import { calculate, conform, ordinal, relate, truth } from './operators.ts';
import { PROCEDURES } from './procedures.ts';
import { bitsOf, makeSet, memberTypeOf, span, withBits } from './sets.ts';
import { CARDINAL, CHAR, CONSTANT, declare, opened, REAL, STANDARD_TYPES } from './types.ts';

const NAME = /[A-Za-z_]\w*/y;
const REAL_NUMBER = /\d+\.(?!\.)\d*(?:E[-+]?\d+)?/iy;
const WHOLE_NUMBER = /^(?:(\d[\dA-F]*)H|([0-7]+)([BC])|(\d+|0x[\da-f]+))$/i;
const STRING = /'((?:[^'\\]|\\.)*)('?)|"((?:[^"\\]|\\.)*)("?)/y;
const RELATIONS: Readonly<Record<string, ComparisonOperator | undefined>> = {
  '=': '==',
  '#': '!=',
  '<>': '!=',
};

function arithmetic(infix: RegExp): Level {
  return {
    infix,
    build: (operator, left, right) =>
      operation(operator, [left, right], ([one, other], context, { live }) =>
        live || !isIntegral(one.shape) || !isIntegral(other.shape)
          ? calculate(operator, one, other, context)
          : one.type === CONSTANT
            ? other
            : one,
      ),
  };
}

function relation(operator: string, left: Expression, right: Expression): Expression {
  return operation(operator, [left, right], ([one, other], context) => {
    if (operator !== 'IN')
      return truth(
        relate(RELATIONS[operator] ?? (operator as ComparisonOperator), one, other, context),
        context,
      );
    return truth(one.toInteger() >= 0n && ((bitsOf(other) >> one.toInteger()) & 1n) === 1n, context);
  });
}

function assignment(left: Expression, right: Expression): Expression {
  if (left.op === 'convenience') return { op: 'assign', left, right };
  return assigning(':=', [left, right], ([target, source], context) =>
    target.store(conform(source, target, context)),
  );
}

function condition(operand: Expression): Expression {
  return operation('BOOLEAN', [operand], ([value], context) => {
    if (value.shape.kind !== 'integer' || value.type === CONSTANT)
      typeFault(`Type mismatch: ${declare(value.type)} is not BOOLEAN.`, context);
    return value;
  });
}

function connective(infix: RegExp, operator: '||' | '&&'): Level {
  return {
    infix,
    build: (_, left, right) => ({ op: 'binary', operator, left: condition(left), right: condition(right) }),
  };
}

function signed(operator: string, operand: Expression): Expression {
  return operation(operator, [operand], ([value], context, { live }) => {
    if (operator === '+' || !live) return value;
    return isIntegral(value.shape)
      ? ordinal(value.type, -value.toInteger(), context)
      : unaryArithmetic('-', value, context);
  });
}

/** In the order of gdb's manual, where a comparison binds less tightly than OR, as it does in the language. */
const LEVELS: readonly Level[] = [
  { infix: /:=/y, groupsRight: true, build: (_, left, right) => assignment(left, right) },
  { infix: /<>|[<>]=?|[=#]|IN\b/y, build: relation },
  connective(/OR\b/y, '||'),
  connective(/AND\b|&/y, '&&'),
  { infix: /@/y, build: (_, left, right) => ({ op: 'binary', operator: '@', left, right }) },
  arithmetic(/[-+]/y),
  arithmetic(/[*/]|DIV\b|MOD\b/y),
  { prefix: /[-+]/y, apply: signed },
  {
    prefix: /NOT\b|~/y,
    apply: (_, operand) => ({ op: 'unary', operator: '!', operand: condition(operand) }),
  },
];

function element(array: Expression, index: Expression): Expression {
  return operation('[]', [array, index], ([whole, at], context, evaluation) => {
    const { shape } = whole;
    if (!evaluation.live && shape.kind === 'array') return evaluation.placeholder(shape.element);
    return subscript(opened(whole), at, context);
  });
}

function transfer(type: Type, operand: Expression): Expression {
  return operation(declare(type), [operand], ([value], context) =>
    memberTypeOf(type) && value.type !== CONSTANT
      ? withBits(context.env, type, bitsOf(value))
      : cast(value, type, context),
  );
}

export class Parser extends OperatorParser {
  protected readonly levels = LEVELS;

  protected suffix(operand: Expression): Expression | undefined {
    if (this.take(/\^/y)) return { op: 'unary', operator: '*', operand };
    if (this.take(/\.(?!\.)/y)) return { op: 'member', operand, name: this.expect(NAME), arrow: false };
    if (this.take(/\[/y)) return this.list(/]/y, () => this.expression()).reduce(element, operand);
    if (operand.op === 'type' && this.take(/\{/y)) return this.set(operand.type);
    if (!this.take(/\(/y)) return undefined;
    const args = this.list(/\)/y, () => this.expression());
    return operand.op === 'type' && args.length === 1
      ? transfer(operand.type, args[0])
      : { op: 'call', callee: operand, args };
  }

  protected primary(): Expression {
    const { context } = this;
    const value = this.number() ?? this.string();
    if (value) return { op: 'constant', value };
    const dollar = this.take(/\$([\w$]*)/y);
    if (dollar) return bindDollarName(dollar[1], context);
    if (this.take(/\{/y)) return this.set();
    if (!this.take(/\(/y)) return this.name();
    const inner = this.expression();
    this.expect(/\)/y);
    return inner;
  }

  /** `{1, 3..5}`, or gdb's `{type} address`. */
  private set(named?: Type): Expression {
    const ranges = this.list(/\}/y, () => [
      this.expression(),
      ...(this.take(/\.\./y) ? [this.expression()] : []),
    ]);
    const only = ranges.length === 1 ? ranges[0][0] : undefined;
    if (only?.op === 'type')
      return { op: 'at-address', type: only.type, operand: this.expression(LEVELS.length) };
    return operation('{}', ranges.flat(), (values, { env }) => {
      const member = values.at(0)?.type ?? CARDINAL;
      let next = 0;
      const bits = ranges.reduce(
        (all, { length }) => all | span(values[next], values[(next += length) - 1]),
        0n,
      );
      return named && memberTypeOf(named) ? withBits(env, named, bits) : makeSet(env, member, bits);
    });
  }

  private number(): Value | undefined {
    const { context } = this;
    const real = this.take(REAL_NUMBER);
    if (real) return cast(numberLiteral(real[0], context), REAL, context);
    const typed = this.take(/\d\w*/y)?.[0];
    if (!typed) return undefined;
    const parts: (string | undefined)[] | null = WHOLE_NUMBER.exec(typed);
    if (!parts) throw new DebuggerError(`Invalid number "${typed}".`);
    const [, hexadecimal, octal, suffix] = parts;
    const number = BigInt(hexadecimal ? `0x${hexadecimal}` : octal ? `0o${octal}` : typed);
    if (number >> 64n) throw new DebuggerError('Numeric constant too large.');
    const type =
      suffix?.toUpperCase() === 'C' ? CHAR : number >> 63n ? context.env.types.unsignedLongLong : CONSTANT;
    return ordinal(type, number, context);
  }

  private string(): Value | undefined {
    const match = this.take(STRING);
    if (!match) return undefined;
    const [, single, singleEnd, double, doubleEnd] = match;
    if (!singleEnd && !doubleEnd) throw new DebuggerError('Unterminated string or character constant.');
    const text = singleEnd ? single : double;
    const bytes = stringLiteral([{ kind: 'string', text, start: 0 }], this.context).bytes.subarray(0, -1);
    return Value.ofBytes(this.context.env, bytes.length === 1 ? CHAR : arrayOf(CHAR, bytes.length), bytes);
  }

  private name(): Expression {
    const { context } = this;
    const { space } = context.env;
    const name = this.expect(NAME);
    if (this.sees(/::/y)) return this.scoped(name);
    if (name === 'TRUE' || name === 'FALSE')
      return { op: 'constant', value: truth(name === 'TRUE', context) };
    if (name === 'NIL')
      return { op: 'constant', value: Value.ofInteger(context.env, context.env.types.dataPointer, 0n) };
    const type = STANDARD_TYPES.get(name);
    if (type) return { op: 'type', type };
    const procedure = PROCEDURES.get(name);
    if (procedure && this.take(/\(/y))
      return procedure(
        name,
        this.list(/\)/y, () => this.expression()),
        context,
      );
    const symbol = space.lookUp(name, context.scope) ?? space.lookUpTag(name, context.scope);
    const module = symbol?.kind !== 'variable' && this.sees(/\.(?!\.)/y) && this.moduleNamed(name);
    if (module && this.take(/\./y)) return bound(this.exported(name, module, this.expect(NAME)));
    return symbol?.kind === 'tag' || symbol?.kind === 'typedef' ? bound(symbol) : bindName(name, context);
  }

  private moduleNamed(name: string): Scope | undefined {
    return this.context.env.space.sourceFilesNamed(`${name}.mod`).at(0)?.unit.scope;
  }

  /** gm2 puts a module's name before each name that it exports. */
  private exported(module: string, scope: Scope, name: string): ProgramSymbol {
    const symbol = scope.find(`${module}_${name}`) ?? scope.find(name);
    if (!symbol) throw new DebuggerError(`No symbol "${name}" in module "${module}".`);
    return symbol;
  }

  private scoped(first: string): Expression {
    const { context } = this;
    let name = first;
    let scope: Scope | undefined;
    while (this.take(/::/y)) {
      scope = (scope ? undefined : this.moduleNamed(name)) ?? scopeNamed(name, scope, context);
      name = this.expect(NAME);
    }
    const symbol = scope?.find(`${first}_${name}`) ?? context.env.space.lookUp(name, scope);
    if (!symbol) throw new DebuggerError(`No symbol "${name}" in specified context.`);
    return bound(symbol);
  }
}

function bound(symbol: ProgramSymbol): Expression {
  return symbol.kind === 'typedef' || symbol.kind === 'tag'
    ? { op: 'type', type: symbol.type }
    : { op: 'symbol', symbol };
}
