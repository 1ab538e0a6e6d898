import { typeOf } from '../../expr/evaluate.ts';
import { parseExpression } from '../../expr/parse.ts';
import type { Type } from '../../symbols/types.ts';
import type { Session } from '../session.ts';
import type { Command } from '../table/command.ts';
import { completeExpression } from '../table/completers.ts';

/** What a typedef stands for, one step down, with the qualifiers that were on it. */
function peel(type: Type): Type {
  if (type.kind === 'typedef') return type.target;
  return type.kind === 'qualified'
    ? { kind: 'qualified', qualifier: type.qualifier, target: peel(type.target), size: type.size }
    : type;
}

function showType(session: Session, args: string, inFull: boolean): void {
  const context = session.debug.context();
  const { language, env } = context;
  const expression = parseExpression(args || '$', context);
  const type = typeOf(expression, context);
  const text = inFull
    ? language.describeType(type, env)
    : language.typeName(expression.op === 'type' ? peel(type) : type, env);
  session.print(`type = ${text}\n`);
}

export const TYPE_COMMANDS: readonly Command[] = [
  {
    name: 'whatis',
    helpClass: 'data',
    help: "Show the name of an expression's type.\nUsage: whatis [EXPRESSION|TYPE]\nThe expression is not evaluated. For a typedef, it shows what that stands for.",
    complete: completeExpression,
    run: (session, args) => showType(session, args, false),
  },
  {
    name: 'ptype',
    helpClass: 'data',
    help: 'Show a type in full, with its members.\nUsage: ptype [EXPRESSION|TYPE]\nThe expression is not evaluated.',
    complete: completeExpression,
    run: (session, args) => showType(session, args, true),
  },
];
