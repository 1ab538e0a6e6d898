import { DebuggerError } from '../../support/errors.ts';
import type { Context, Evaluation } from '../context.ts';
import type { Expression } from '../expression.ts';
import { MOST_NESTING } from '../names.ts';
import { referent } from '../operators/kinds.ts';
import type { Value } from '../value.ts';
import type { Parsed } from './language.ts';

/** Operators that bind equally tightly. The pattern is sticky. */
export type Level =
  | { readonly prefix: RegExp; apply(operator: string, operand: Expression): Expression }
  | {
      readonly infix: RegExp;
      readonly groupsRight?: boolean;
      build(operator: string, left: Expression, right: Expression): Expression;
    };

const SPACE = /\s*/y;
/** What may follow an expression in a breakpoint command. */
const TERMINATOR = /^(?:$|if\b|(?:t|th|thr|thre|threa|thread|ta|tas|task)\s+\d|-force-condition\b)/;

/** An operation of a language's own, on operands that are all evaluated first. */
export function operation(
  name: string,
  operands: readonly Expression[],
  apply: (values: Value[], context: Context, evaluation: Evaluation) => Value,
): Extract<Expression, { op: 'special' }> {
  return {
    op: 'special',
    name,
    operands,
    evaluate: (evaluation) =>
      apply(
        operands.map((each) => referent(evaluation.value(each))),
        evaluation.context,
        evaluation,
      ),
  };
}

/** An operation that changes its first operand. When only the type is wanted, it changes nothing. */
export function assigning(
  name: string,
  operands: readonly Expression[],
  apply: (values: Value[], context: Context) => Value,
): Expression {
  return {
    ...operation(name, operands, (values, context, { live }) => (live ? apply(values, context) : values[0])),
    assigns: true,
  };
}

/** What parsers share whose grammar is a table of operators over some primaries. */
export abstract class OperatorParser {
  protected position = 0;
  private depth = 0;
  /** Loosest first. */
  protected abstract readonly levels: readonly Level[];

  constructor(
    protected readonly text: string,
    protected readonly context: Context,
  ) {}

  protected abstract primary(): Expression;

  /** The operand with one more subscript, selector or the like, if one comes next. */
  protected abstract suffix(operand: Expression): Expression | undefined;

  parse(stopAtComma = false): Parsed {
    const expression = this.expression();
    this.take(SPACE);
    const rest = this.text.slice(this.position);
    if (rest.startsWith(')')) throw new DebuggerError('Junk after end of expression.');
    if (!TERMINATOR.test(rest) && !(stopAtComma && rest.startsWith(','))) throw this.syntaxError();
    return { expression, rest };
  }

  protected expression(loosest = 0): Expression {
    const { depth } = this;
    this.deepen();
    let left = this.operand();
    for (let more = this.infix(left, loosest); more; more = this.infix(left, loosest)) {
      this.deepen();
      left = more;
    }
    this.depth = depth;
    return left;
  }

  private operand(): Expression {
    for (const [index, level] of this.levels.entries()) {
      if (!('prefix' in level)) continue;
      const operator = this.take(level.prefix);
      if (operator) return level.apply(operator[0], this.expression(index + 1));
    }
    let operand = this.primary();
    for (let more = this.suffix(operand); more; more = this.suffix(operand)) {
      this.deepen();
      operand = more;
    }
    return operand;
  }

  private infix(left: Expression, loosest: number): Expression | undefined {
    for (const [index, level] of this.levels.entries()) {
      if (index < loosest || !('infix' in level)) continue;
      const operator = this.sees(/-force-condition\b/y) ? undefined : this.take(level.infix);
      if (operator)
        return level.build(operator[0], left, this.expression(level.groupsRight ? index : index + 1));
    }
    return undefined;
  }

  private deepen(): void {
    if (++this.depth > MOST_NESTING)
      throw new DebuggerError(`Expression is nested more than ${MOST_NESTING} levels deep.`);
  }

  protected sees(pattern: RegExp): RegExpExecArray | undefined {
    SPACE.lastIndex = this.position;
    SPACE.test(this.text);
    pattern.lastIndex = this.position = SPACE.lastIndex;
    return pattern.exec(this.text) ?? undefined;
  }

  protected take(pattern: RegExp): RegExpExecArray | undefined {
    const match = this.sees(pattern);
    this.position += match?.[0].length ?? 0;
    return match;
  }

  protected expect(pattern: RegExp): string {
    const match = this.take(pattern);
    if (!match) throw this.syntaxError();
    return match[0];
  }

  /** Items with commas between them, and then `closer`. */
  protected list<T>(closer: RegExp, item: () => T): T[] {
    if (this.take(closer)) return [];
    const items = [item()];
    while (this.take(/,/y)) items.push(item());
    this.expect(closer);
    return items;
  }

  protected syntaxError(): DebuggerError {
    return new DebuggerError(
      `A syntax error in expression, near \`${this.text.slice(this.position).trimStart()}'.`,
    );
  }
}
