/* Hit conditions and log messages, which decide at each hit whether the program stops. */
import type { Breakpoint } from '../../control/breakpoints/breakpoint.ts';
import { attempt, DebuggerError } from '../../support/errors.ts';
import type { Adapter } from './adapter.ts';
import { valueText } from './tree.ts';

const HIT_TESTS: Readonly<Record<string, (hits: number, count: number) => boolean>> = {
  '': (hits, count) => hits >= count,
  '>=': (hits, count) => hits >= count,
  '>': (hits, count) => hits > count,
  '==': (hits, count) => hits === count,
  '<=': (hits, count) => hits <= count,
  '<': (hits, count) => hits < count,
  '%': (hits, count) => hits % count === 0,
};

function hitTest(text: string): (hits: number) => boolean {
  const [, operator, count] = /^\s*(>=?|<=?|==|%|)\s*(\d+)\s*$/.exec(text) ?? [];
  if (count === undefined || (operator === '%' && Number(count) === 0))
    throw new DebuggerError(
      `Bad hit condition "${text}": give a count, alone or after ==, >, >=, <, <= or %.`,
    );
  return (hits) => HIT_TESTS[operator](hits, Number(count));
}

function interpolate({ debug, session }: Adapter, message: string): string {
  const context = debug.contextIn(debug.thread?.stack.innermost);
  return message.replace(/\\([{}])|\{([^{}]+)\}/g, (_, brace: string | undefined, expression: string) => {
    const text = brace ?? attempt(() => valueText(context, session.evaluate(expression, context)));
    return text instanceof DebuggerError ? `<error: ${text.message}>` : text;
  });
}

export interface Qualifiers {
  readonly condition?: string;
  readonly hitCondition?: string;
  readonly logMessage?: string;
}

export function qualify(adapter: Adapter, breakpoint: Breakpoint, wanted: Qualifiers): void {
  const { condition, hitCondition, logMessage } = wanted;
  if (condition?.trim()) breakpoint.setCondition(condition);
  const isDue = hitCondition?.trim() ? hitTest(hitCondition) : undefined;
  if (!isDue && !logMessage) return;
  breakpoint.action = () => {
    if (isDue && !isDue(breakpoint.hitCount)) return false;
    if (logMessage) adapter.session.print(`${interpolate(adapter, logMessage)}\n`);
    return !logMessage;
  };
}
