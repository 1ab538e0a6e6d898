import type { LinkerSymbol, ProgramSymbol, Variable } from '../symbols/model.ts';
import type { Type } from '../symbols/types.ts';
import type { Evaluation } from './context.ts';
import type { Value } from './value.ts';

export type ArithmeticOperator = '+' | '-' | '*' | '/' | '%' | '<<' | '>>' | '&' | '|' | '^';
export type ComparisonOperator = '==' | '!=' | '<' | '>' | '<=' | '>=';
export type UnaryOperator = '-' | '+' | '~' | '!' | '*' | '&' | 'sizeof' | 'alignof' | 'real' | 'imaginary';

/** A parsed expression, with its names already bound. The parsers of all languages produce these. */
export type Expression =
  | { readonly op: 'constant'; readonly value: Value }
  | { readonly op: 'symbol'; readonly symbol: ProgramSymbol }
  /** `x@entry` */
  | { readonly op: 'entry-value'; readonly variable: Variable }
  | { readonly op: 'linker-symbol'; readonly symbol: LinkerSymbol }
  | { readonly op: 'register'; readonly name: string }
  | { readonly op: 'convenience'; readonly name: string }
  /** As ValueHistory.get counts. */
  | { readonly op: 'history'; readonly index: number }
  | { readonly op: 'type'; readonly type: Type }
  | { readonly op: 'unary'; readonly operator: UnaryOperator; readonly operand: Expression }
  | {
      readonly op: 'binary';
      readonly operator: ArithmeticOperator | ComparisonOperator | '&&' | '||' | ',' | '@' | '[]';
      readonly left: Expression;
      readonly right: Expression;
    }
  | {
      readonly op: 'assign';
      readonly operator?: ArithmeticOperator;
      readonly left: Expression;
      readonly right: Expression;
    }
  | { readonly op: 'increment'; readonly by: 1 | -1; readonly postfix: boolean; readonly operand: Expression }
  | {
      readonly op: 'conditional';
      readonly test: Expression;
      readonly yes: Expression;
      readonly no: Expression;
    }
  | { readonly op: 'member'; readonly operand: Expression; readonly name: string; readonly arrow: boolean }
  | { readonly op: 'call'; readonly callee: Expression; readonly args: readonly Expression[] }
  | { readonly op: 'cast'; readonly type: Type; readonly operand: Expression }
  /** `{type} address` */
  | { readonly op: 'at-address'; readonly type: Type; readonly operand: Expression }
  | { readonly op: 'array'; readonly elements: readonly Expression[] }
  /** What only one language has. It evaluates its own operands. */
  | {
      readonly op: 'special';
      readonly name: string;
      readonly operands: readonly Expression[];
      /** It changes a variable, so `set` need not warn that it has no effect. */
      readonly assigns?: boolean;
      evaluate(evaluation: Evaluation, expected?: Type): Value;
    };

export function operandsOf(expression: Expression): readonly Expression[] {
  if ('operand' in expression) return [expression.operand];
  if ('left' in expression) return [expression.left, expression.right];
  if (expression.op === 'conditional') return [expression.test, expression.yes, expression.no];
  if (expression.op === 'call') return [expression.callee, ...expression.args];
  if (expression.op === 'special') return expression.operands;
  return expression.op === 'array' ? expression.elements : [];
}

/** The expression and all that it is made of. */
export function* subexpressions(expression: Expression): Generator<Expression> {
  yield expression;
  for (const operand of operandsOf(expression)) yield* subexpressions(operand);
}
