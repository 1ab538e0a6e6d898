import { withRealType } from '../../expr/classes/run-time-types.ts';
import type { Context } from '../../expr/context.ts';
import { evaluate, typeOf } from '../../expr/evaluate.ts';
import { type Expression, subexpressions } from '../../expr/expression.ts';
import { parseExpression } from '../../expr/parse.ts';
import { PRINT } from '../../expr/settings.ts';
import { DebuggerError, orUndefined } from '../../support/errors.ts';
import { booleanSetting } from '../../support/settings.ts';
import type { Type } from '../../symbols/types.ts';
import { splitFirst } from '../arguments.ts';
import type { Session } from '../session.ts';
import type { Command } from '../table/command.ts';
import { completeExpression } from '../table/completers.ts';

export const TYPE_HEX = booleanSetting(
  'print type hex',
  false,
  'Whether "ptype/o" shows offsets and sizes in hexadecimal.',
  'Display of struct members offsets and sizes in hexadecimal is %s',
);

/** The letters after a slash, and what follows them. */
function takeFlags(args: string): [flags: string, rest: string] {
  if (args[0] !== '/') return ['', args];
  const [flags, rest] = /^\/\s|^\/$/.test(args) ? ['', ''] : splitFirst(args.slice(1));
  const unknown = /[^rmMtToxd]/.exec(flags);
  if (unknown) throw new DebuggerError(`unrecognized flag '${unknown[0]}'`);
  if (!flags) throw new DebuggerError('flag expected');
  if (!rest) throw new DebuggerError('expected space after format');
  return [flags, rest];
}

/** What a typedef stands for, one step down, with the qualifiers that were on it. */
function peel(type: Type): Type {
  if (type.kind === 'typedef') return type.target;
  return type.kind === 'qualified'
    ? { kind: 'qualified', qualifier: type.qualifier, target: peel(type.target), size: type.size }
    : type;
}

/** With `set print object`, what an object really is. Nothing is called or changed to find out. */
function realTypeNote(context: Context, expression: Expression): string {
  const { env, language } = context;
  const isHarmless = [...subexpressions(expression)].every(
    ({ op }) => !['call', 'assign', 'increment', 'special', 'type'].includes(op),
  );
  const value =
    env.settings.get(PRINT.object) && isHarmless
      ? orUndefined(() => evaluate(expression, context))
      : undefined;
  const real = value && withRealType(value);
  return real && real !== value ? `/* real type = ${language.typeName(real.type, env)} */\n` : '';
}

function showType(session: Session, args: string, inFull: boolean): void {
  const context = session.debug.context();
  const { language, env } = context;
  const [flags, rest] = takeFlags(args);
  const radix = flags.match(/[xd]/g)?.at(-1);
  const layout =
    inFull && flags.includes('o')
      ? { inHex: radix ? radix === 'x' : session.settings.get(TYPE_HEX) }
      : undefined;
  const expression = parseExpression(rest || '$', context);
  const type = typeOf(expression, context);
  const text = inFull
    ? language.describeType(type, env, layout, flags)
    : language.typeName(expression.op === 'type' ? peel(type) : type, env);
  if (layout && type.kind === 'struct') session.print('/* offset      |    size */  ');
  session.print(`type = ${realTypeNote(context, expression)}${text}\n`);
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
    help: "Show a type in full, with its members.\nUsage: ptype[/FLAGS] [EXPRESSION|TYPE]\nThe expression is not evaluated.\n/o adds the offset and size of each member, and the holes; /x shows them in hexadecimal, /d in decimal.\n/m and /t leave out a class's methods and typedefs, /M and /T show them, and /r substitutes no template parameter.",
    complete: completeExpression,
    run: (session, args) => showType(session, args, true),
  },
];
