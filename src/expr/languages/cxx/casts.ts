import { DebuggerError } from '../../../support/errors.ts';
import { nameKey } from '../../../symbols/names/canonical.ts';
import { typeText } from '../../../symbols/names/type-text.ts';
import type { Type } from '../../../symbols/types.ts';
import { basesLike, classOf, descend, isDynamic } from '../../classes/bases.ts';
import { tableEntry, virtualTableOf, wholeObject } from '../../classes/run-time-types.ts';
import type { Context, Environment } from '../../context.ts';
import { decay, isIntegral, pointee, referent } from '../../operators/kinds.ts';
import { Value } from '../../value.ts';

export function reinterpretCast(operand: Value, type: Type, context: Context): Value {
  const { env } = context;
  const to = env.space.resolve(type);
  if (to.kind === 'pointer' && to.reference) {
    const { address } = referent(operand);
    if (address === undefined)
      throw new DebuggerError('Attempt to take address of value not located in memory.');
    return Value.ofInteger(env, type, address);
  }
  const value = decay(operand, context);
  const kinds = [value.shape, to].map((each) => (isIntegral(each) ? 'integer' : each.kind)).join(' ');
  if (
    !/^(pointer (pointer|integer)|integer pointer|member-pointer member-pointer)$/.test(kinds) &&
    value.shape.name !== to.name
  )
    throw new DebuggerError('Invalid reinterpret_cast');
  return Value.ofInteger(env, type, value.toInteger());
}

export function dynamicCast(operand: Value, type: Type, { env }: Context): Value {
  const { space } = env;
  const to = space.resolve(type);
  if (to.kind !== 'pointer')
    throw new DebuggerError('Argument to dynamic_cast must be a pointer or reference type');
  const goal = classOf(space, to.target);
  if (!goal && space.resolve(to.target).kind !== 'void')
    throw new DebuggerError("Argument to dynamic_cast must be pointer to class or `void *'");
  const given = referent(operand);
  if (
    !to.reference &&
    (given.shape.kind === 'pointer' || given.shape.kind === 'integer') &&
    given.toInteger() === 0n
  )
    return Value.ofInteger(env, type, 0n);
  if (!to.reference && given.shape.kind !== 'pointer')
    throw new DebuggerError('Argument to dynamic_cast does not have pointer type');
  const object = to.reference ? given : pointee(given);
  if (object.shape.kind !== 'struct')
    throw new DebuggerError(
      `Argument to dynamic_cast does not have ${to.reference ? '' : 'pointer to '}class type`,
    );
  const isUpward = goal && basesLike(space, object.shape, goal).length === 1;
  const whole = isUpward ? object : wholeObject(object);
  if (whole?.shape.kind !== 'struct')
    throw new DebuggerError("Couldn't determine value's most derived type for dynamic_cast");
  const ways = goal ? basesLike(space, whole.shape, goal).map(({ path }) => path) : [[]];
  if (ways.length !== 1 && to.reference) throw new DebuggerError('dynamic_cast failed');
  return Value.ofInteger(env, type, ways.length === 1 ? (descend(whole, ways[0]).address ?? 0n) : 0n);
}

function typeInfoType({ space, types, arch }: Environment): Type {
  const size = arch.addressSize;
  const members = [
    { name: '_vptr.type_info', type: types.pointerTo(types.dataPointer), bitOffset: 0 },
    { name: '__name', type: types.pointerTo(types.char), bitOffset: size * 8 },
  ];
  const known = space.lookUpTag('std::type_info')?.type;
  return (
    known ?? {
      kind: 'struct',
      keyword: 'struct',
      name: 'gdb_gnu_v3_type_info',
      size: 2 * size,
      members,
      incomplete: false,
    }
  );
}

/** `typeid`. With an object that has a virtual table, it is that of its real class. */
export function typeInfoOf(env: Environment, declared: Type, object?: () => Value): Value {
  const shape = env.space.resolve(declared);
  const type = shape.kind === 'pointer' && shape.reference ? env.space.resolve(shape.target) : shape;
  if (object && type.kind === 'struct' && isDynamic(env.space, type))
    return Value.at(env, typeInfoType(env), tableEntry(env, virtualTableOf(referent(object())), -1));
  const wanted = nameKey(`typeinfo for ${typeText(type)}`);
  for (const module of env.space.modules)
    for (const symbol of module.linkerSymbols())
      if (symbol.name.startsWith('_ZTI') && nameKey(symbol.fullName) === wanted)
        return Value.at(env, typeInfoType(env), symbol.address);
  throw new DebuggerError(`could not find typeinfo symbol for '${typeText(type)}'`);
}
