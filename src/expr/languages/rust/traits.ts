import { DebuggerError, orUndefined } from '../../../support/errors.ts';
import type { Unit } from '../../../symbols/model.ts';
import type { Type } from '../../../symbols/types.ts';
import type { Context } from '../../context.ts';
import { integer, word } from '../../printers/layout.ts';
import { variableValue } from '../../symbol-values.ts';
import { Value } from '../../value.ts';
import { primitive } from './types.ts';

/** A table holds a destructor, a size and an alignment before its methods. */
const FIRST_METHOD = 3;

export function isTraitObject({ shape }: Value): boolean {
  return shape.kind === 'struct' && shape.members.map(({ name }) => name).join() === 'pointer,vtable';
}

/** rustc describes each table as a variable named `<Type as Trait>::{vtable}`. */
function implementorIn(unit: Unit, table: bigint, { env }: Context): Type | undefined {
  for (const symbol of unit.language === 'rust' ? unit.scope.symbols : []) {
    const name = /^<(.*) as .*>::\{vtable\}$/.exec(symbol.name)?.[1];
    if (!name || symbol.kind !== 'variable') continue;
    if (orUndefined(() => variableValue(env, symbol, undefined).address) === table)
      return primitive(name, env) ?? env.space.lookUpTag(name, unit.scope)?.type;
  }
  return undefined;
}

/** The value that a `&dyn Trait` or a `Box<dyn Trait>` points to, with its real type. */
export function concreteObject(object: Value, context: Context): Value {
  const { env, scope } = context;
  const table = integer(object, 'vtable');
  const module = env.space.moduleAt(table);
  const method = orUndefined(() => word(env, table, FIRST_METHOD));
  const likely = [scope?.unit, method === undefined ? undefined : module?.unitAt(method)];
  for (const unit of new Set([...likely, ...(module?.units() ?? [])])) {
    const type = unit && implementorIn(unit, table, context);
    if (type) return Value.at(env, type, integer(object, 'pointer'));
  }
  throw new DebuggerError('The type behind this trait object is not described.');
}
