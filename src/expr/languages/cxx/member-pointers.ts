/* A pointer to a data member is its offset. One to a method is its address, or 1 plus its offset in the virtual table, and then an offset for `this`. */
import { packFields, readSigned } from '../../../support/bytes.ts';
import { DebuggerError } from '../../../support/errors.ts';
import type { Member, MemberPointerType, Method, StructType } from '../../../symbols/types.ts';
import { classOf, subobjectsOf } from '../../classes/bases.ts';
import { methodsOf, methodValue } from '../../classes/methods.ts';
import { tableEntry, virtualTableOf } from '../../classes/run-time-types.ts';
import type { Environment, Evaluation } from '../../context.ts';
import { addressOf } from '../../operators/access.ts';
import { cast } from '../../operators/cast.ts';
import { Value } from '../../value.ts';
import { invoke } from './calls.ts';
import type { Declared } from './members.ts';

function offsetAlong(path: readonly Member[]): number {
  if (path.some(({ base }) => base === 'virtual'))
    throw new DebuggerError('A pointer to a member of a virtual base is not allowed.');
  return path.reduce((sum, { bitOffset }) => sum + bitOffset / 8, 0);
}

export function pointerToField(env: Environment, owner: StructType, way: readonly Member[]): Value {
  const field = way[way.length - 1];
  if (field.bitSize) throw new DebuggerError('pointers to bitfield members not allowed');
  const type = { kind: 'member-pointer', owner, target: field.type, size: env.arch.addressSize } as const;
  return Value.ofInteger(env, type, BigInt(offsetAlong(way)));
}

export function pointerToMethod(env: Environment, { type: owner }: Declared, method: Method): Value {
  const { addressSize: size, byteOrder } = env.arch;
  const code =
    method.isVirtual && method.slot !== undefined
      ? method.slot * size + 1
      : (methodValue(env, owner, method).address ?? 0n);
  const type = { kind: 'member-pointer', owner, target: method.type, size: 2 * size } as const;
  return Value.ofBytes(env, type, packFields(byteOrder, [code, size], [0, size]));
}

export function methodPointerParts({ env, bytes }: Value): {
  address: bigint;
  slot?: number;
  adjustment: bigint;
} {
  const { addressSize: size, byteOrder } = env.arch;
  const [code, adjustment] = [0, size].map((at) => readSigned(bytes.subarray(at, at + size), byteOrder));
  // Where an odd address is Thumb code, a small one still cannot be.
  const isSlot = code % 2n === 1n && !env.space.moduleAt(code);
  return {
    address: BigInt.asUintN(size * 8, code),
    slot: isSlot ? Number(code - 1n) / size : undefined,
    adjustment,
  };
}

/** The class and the name of the member that a pointer picks. */
export function memberPointedTo(
  pointer: Value,
  { owner }: MemberPointerType,
  slot?: number,
): { type: StructType; member: Member | Method } | undefined {
  const { space } = pointer.env;
  const whole = classOf(space, owner);
  for (const { type, path } of whole ? subobjectsOf(space, whole) : []) {
    if (path.some(({ base }) => base === 'virtual')) continue;
    const member =
      slot === undefined
        ? type.members.find(
            (each) => each.name && BigInt(offsetAlong([...path, each])) === pointer.toInteger(),
          )
        : methodsOf(type).find(
            (each) =>
              each.slot === slot && BigInt(offsetAlong(path)) === methodPointerParts(pointer).adjustment,
          );
    if (member) return { type, member };
  }
  return undefined;
}

function checked(pointer: Value): MemberPointerType {
  if (pointer.shape.kind !== 'member-pointer')
    throw new DebuggerError('Non-pointer-to-member value used in pointer-to-member construct');
  return pointer.shape;
}

function bound(object: Value, pointer: Value, { context }: Evaluation): { self: Value; callee: Value } {
  const { owner, target } = checked(pointer);
  const { address, slot, adjustment } = methodPointerParts(pointer);
  const self = cast(object, owner, context).part(owner, Number(adjustment));
  const code = slot === undefined ? address : tableEntry(context.env, virtualTableOf(self), slot);
  return { self, callee: Value.at(context.env, target, code) };
}

/** `object.*pointer` */
export function followMemberPointer(object: Value, pointer: Value, evaluation: Evaluation): Value {
  const { owner, target } = checked(pointer);
  if (!evaluation.live) return evaluation.placeholder(target);
  if (pointer.env.space.resolve(target).kind === 'function') return bound(object, pointer, evaluation).callee;
  return cast(object, owner, evaluation.context).part(
    target,
    Number(BigInt.asIntN(pointer.size * 8, pointer.toInteger())),
  );
}

/** `(object.*pointer)(args)`. Undefined if it points to a field. */
export function callThroughMemberPointer(
  object: Value,
  pointer: Value,
  args: readonly Value[],
  evaluation: Evaluation,
): Value | undefined {
  const type = pointer.env.space.resolve(checked(pointer).target);
  if (type.kind !== 'function') return undefined;
  const parts = (): ReturnType<typeof bound> => bound(object, pointer, evaluation);
  return invoke(
    evaluation,
    type,
    () => parts().callee,
    () => [addressOf(parts().self, evaluation.context), ...args],
  );
}
