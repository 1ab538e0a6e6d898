import { DebuggerError } from '../../../support/errors.ts';
import { qualifierOf } from '../../../symbols/names/parts.ts';
import type { StructType, Type } from '../../../symbols/types.ts';
import type { ArithmeticOperator, ComparisonOperator, Expression } from '../../expression.ts';
import { bindDollarName, MOST_NESTING } from '../../names.ts';
import { Value } from '../../value.ts';
import type { Parsed } from '../language.ts';
import { fieldOf, indexOf, sliceOf } from './access.ts';
import { callOf, methodCallOf } from './calls.ts';
import { literal } from './literals.ts';
import { assignment, castOf, negation, type Range, rangeOf, repeated, structOf } from './operators.ts';
import { PathParser } from './paths.ts';
import { hasNumberedFields, UNIT, usize } from './types.ts';

type BinaryOperator = ArithmeticOperator | ComparisonOperator | '&&' | '||' | '@';

/** From the loosest to the tightest. */
const LEVELS: readonly (readonly BinaryOperator[])[] = [
  ['||'],
  ['&&'],
  ['==', '!=', '<', '>', '<=', '>='],
  ['|'],
  ['^'],
  ['&'],
  ['<<', '>>'],
  ['@'],
  ['+', '-'],
  ['*', '/', '%'],
];
const ASSIGNMENT = /^([-+*/%&|^]|<<|>>)?=$/;
const KEYWORDS = ['as', 'const', 'extern', 'fn', 'if', 'mut', 'self', 'super', 'true', 'false'];

export class RustParser extends PathParser {
  /** An index in brackets makes a slice if it is one of these. */
  private readonly ranges = new Map<Expression, Range>();

  parse(stopAtComma: boolean): Parsed {
    const { scanner } = this;
    const expression = this.expression();
    if (!scanner.atTerminator && !(stopAtComma && scanner.sign === ','))
      throw new DebuggerError(`Syntax error near '${scanner.rest}'`);
    return { expression, rest: scanner.rest };
  }

  private expression(): Expression {
    return this.nested(() => {
      const left = this.range();
      const match = ASSIGNMENT.exec(this.scanner.sign);
      if (!match) return left;
      this.scanner.expect(match[0]);
      const operator = match.at(1) as ArithmeticOperator | undefined;
      return assignment(left, operator, this.expression());
    });
  }

  private range(): Expression {
    const { scanner } = this;
    const start = scanner.sign.startsWith('..') ? undefined : this.binary(0);
    const inclusive = scanner.accept('..=');
    if (start && !inclusive && !scanner.accept('..')) return start;
    if (!start && !inclusive) scanner.expect('..');
    const isOpen = !inclusive && (scanner.atTerminator || [']', ')', ',', '}'].includes(scanner.sign));
    const range = { start, end: isOpen ? undefined : this.binary(0), inclusive };
    const node = rangeOf(range);
    this.ranges.set(node, range);
    return node;
  }

  private binary(lowest: number): Expression {
    let left = this.unary();
    while (this.scanner.acceptWord('as')) left = castOf(left, this.type());
    for (let count = 0; ; count++) {
      const operator = this.scanner.sign as BinaryOperator;
      const level = LEVELS.findIndex((each) => each.includes(operator));
      if (level < lowest) return left;
      if (count > MOST_NESTING) throw new DebuggerError('Expression is nested too deeply.');
      this.scanner.expect(operator);
      left = { op: 'binary', operator, left, right: this.binary(level + 1) };
    }
  }

  private unary(): Expression {
    const { scanner } = this;
    const operand = (): Expression => this.nested(() => this.unary());
    for (const operator of ['-', '+', '*'] as const)
      if (scanner.accept(operator)) return { op: 'unary', operator, operand: operand() };
    if (scanner.accept('!')) return negation(operand());
    if (!scanner.acceptStart('&')) return this.postfix(this.primary(), false);
    scanner.acceptWord('mut');
    const isPrefixed = ['-', '+', '*', '!', '&'].includes(scanner.sign);
    const target = isPrefixed ? operand() : this.postfix(this.primary(), true);
    return target.op === 'special' && target.name === 'slice'
      ? target
      : { op: 'unary', operator: '&', operand: target };
  }

  private postfix(first: Expression, isBorrowed: boolean): Expression {
    const { scanner } = this;
    for (let operand = first, count = 0; count < MOST_NESTING; count++) {
      if (scanner.accept('.')) operand = this.member(operand);
      else if (scanner.accept('(')) operand = callOf(operand, this.arguments());
      else if (scanner.accept('[')) operand = this.subscript(operand, isBorrowed);
      else return operand;
    }
    throw new DebuggerError('Expression is nested too deeply.');
  }

  private arguments(): Expression[] {
    return this.scanner.list(')', () => this.expression());
  }

  private subscript(operand: Expression, isBorrowed: boolean): Expression {
    const index = this.expression();
    this.scanner.expect(']');
    const range = this.ranges.get(index);
    if (range && !isBorrowed) throw new DebuggerError("Can't take slice of array without '&'");
    return range ? sliceOf(operand, range) : indexOf(operand, index);
  }

  private member(operand: Expression): Expression {
    const { scanner } = this;
    const digits = scanner.take(/\d[\d_]*/y)?.[0];
    if (digits?.includes('_'))
      throw new DebuggerError("'_' not allowed in integers in anonymous field references");
    if (digits) return fieldOf(operand, Number(digits));
    const name = KEYWORDS.some((each) => scanner.acceptWord(each)) ? undefined : scanner.name();
    if (name === undefined) throw new DebuggerError('field name expected');
    return scanner.accept('(') ? methodCallOf(operand, name, this.arguments()) : fieldOf(operand, name);
  }

  private primary(): Expression {
    const { scanner, context } = this;
    const value = literal(scanner, context.env);
    if (value) return { op: 'constant', value };
    const dollar = scanner.take(/\$(\$?\w*)/y);
    if (dollar) return bindDollarName(dollar[1], context);
    if (scanner.accept('(')) return this.parenthesized();
    if (scanner.accept('[')) return this.arrayLiteral();
    if (scanner.acceptWord('sizeof')) {
      scanner.expect('(');
      const operand = this.parenthesized();
      return castOf({ op: 'unary', operator: 'sizeof', operand }, usize(context.env));
    }
    if (scanner.rest === '' || !['', '::'].includes(scanner.sign))
      throw new DebuggerError('unexpected token');
    const meaning = this.meaning(this.path(false));
    return meaning.op === 'type' ? this.afterType(meaning.type) : meaning;
  }

  private parenthesized(): Expression {
    const { scanner } = this;
    if (scanner.accept(')'))
      return { op: 'constant', value: Value.ofBytes(this.context.env, UNIT, new Uint8Array()) };
    const first = this.expression();
    if (scanner.accept(')')) return first;
    if (!scanner.accept(',')) throw new DebuggerError("',' or ')' expected");
    this.arguments();
    throw new DebuggerError('Tuple expressions not supported yet');
  }

  private arrayLiteral(): Expression {
    const { scanner } = this;
    scanner.acceptWord('mut');
    const first = this.expression();
    if (scanner.accept(';')) {
      const count = this.expression();
      scanner.expect(']');
      return repeated(first, count);
    }
    if (!scanner.accept(',') && scanner.sign !== ']') throw new DebuggerError("',', ';', or ']' expected");
    return { op: 'array', elements: [first, ...scanner.list(']', () => this.expression())] };
  }

  /** A struct's or a variant's name may go on to make a value of it. */
  private afterType(type: Type): Expression {
    const { scanner } = this;
    if (type.kind !== 'struct') return { op: 'type', type };
    const make = (fields: readonly [string, Expression][], base?: Expression): Expression =>
      structOf(type, this.typeCalled(qualifierOf(type.name ?? '')), new Map(fields), base);
    if (scanner.accept('{')) return make(...this.fields(type));
    if (!scanner.accept('(')) return type.members.length === 0 ? make([]) : { op: 'type', type };
    if (!hasNumberedFields(type)) throw new DebuggerError(`Type ${type.name} is not a tuple struct`);
    return make(this.arguments().map((each, index) => [`__${index}`, each]));
  }

  private fields(type: StructType): [[string, Expression][], Expression | undefined] {
    const { scanner } = this;
    if (hasNumberedFields(type)) throw new DebuggerError('Struct expression applied to non-struct type');
    let base: Expression | undefined;
    const fields = scanner.list('}', (): [string, Expression][] => {
      if (scanner.accept('..')) {
        base = this.expression();
        return [];
      }
      const name = scanner.name();
      if (name === undefined) throw new DebuggerError("'}', '..', or identifier expected");
      return [[name, scanner.accept(':') ? this.expression() : this.meaning({ name, isComplete: false })]];
    });
    return [fields.flat(), base];
  }
}
