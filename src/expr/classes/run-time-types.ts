/* The Itanium ABI's virtual tables. Before the slots stand the offset to the whole object and its type_info. */
import { readSigned, readUnsigned } from '../../support/bytes.ts';
import { orUndefined } from '../../support/errors.ts';
import { readMemory } from '../../target/memory.ts';
import type { Environment } from '../context.ts';
import { pointee } from '../operators/kinds.ts';
import { Value } from '../value.ts';
import { classOf, isDynamic } from './bases.ts';

export function virtualTableOf(object: Value): bigint {
  return object.part(object.env.types.dataPointer, 0).toInteger();
}

function entryBytes({ memory, arch }: Environment, table: bigint, slot: number): Uint8Array {
  return readMemory(memory, table + BigInt(slot * arch.addressSize), arch.addressSize);
}

export function tableEntry(env: Environment, table: bigint, slot: number): bigint {
  return readUnsigned(entryBytes(env, table, slot), env.arch.byteOrder);
}

/** The most derived object that one is a part of. Undefined if it has no virtual table, or that cannot be told. */
export function wholeObject(part: Value): Value | undefined {
  const { env, shape, address } = part;
  if (shape.kind !== 'struct' || address === undefined || !shape.details || !isDynamic(env.space, shape))
    return undefined;
  return orUndefined(() => {
    const table = virtualTableOf(part);
    // A class with no virtual functions has its address point at the very end of its table.
    const [, name] =
      /^vtable for (.*)/.exec(env.space.codeAt(table - 1n).linkerSymbol()?.fullName ?? '') ?? [];
    const symbol = name === undefined ? undefined : env.space.lookUpTag(name);
    const type = symbol && classOf(env.space, symbol.type);
    return type && Value.at(env, type, address + readSigned(entryBytes(env, table, -2), env.arch.byteOrder));
  });
}

/** An object, or a pointer or reference to one, as its real class. Anything else comes back as it is. */
export function withRealType(value: Value): Value {
  const { shape, env } = value;
  if (shape.kind !== 'pointer') return wholeObject(value) ?? value;
  const whole = orUndefined(() => wholeObject(pointee(value)));
  if (whole?.address === undefined) return value;
  const { target } = shape;
  const real = target.kind === 'qualified' ? { ...target, target: whole.type, size: whole.size } : whole.type;
  return Value.ofInteger(env, { ...env.types.pointerTo(real), reference: shape.reference }, whole.address);
}
