import { conventionFor } from '../../arch/architecture.ts';
import { languageNamed } from '../../expr/languages/index.ts';
import type { Passing, Scalar } from '../../expr/languages/language.ts';
import { Value } from '../../expr/value.ts';
import type { Frame } from '../../stack/frame.ts';
import { machineState } from '../../stack/registers.ts';
import type { FunctionType, StructType, Type } from '../../symbols/types.ts';
import type { Inferior } from '../inferior.ts';
import type { Thread } from '../thread.ts';
import { resultShape } from './class-arguments.ts';

const WORD = 8;

/** By the language of the function at an address. Only on 64-bit CPUs is it known how that differs from C's. */
export function passingAt(
  inferior: Inferior,
  address: bigint,
  type: Type,
  way: 'argument' | 'result',
): Passing {
  const unit = inferior.space.codeAt(address).scope()?.unit;
  const passing = (unit && languageNamed(unit.language).passing?.(type, way, inferior.space)) ?? 'usual';
  return typeof passing === 'string' || inferior.arch.addressSize === WORD ? passing : 'unknown';
}

/** A struct that C returns with each of the scalars in a register of its own. */
function spreadOut(scalars: readonly Scalar[]): StructType {
  const members = scalars.map(({ type }, at) => ({ name: `${at}`, type, bitOffset: at * WORD * 8 }));
  return { kind: 'struct', keyword: 'struct', members, incomplete: false, size: scalars.length * WORD };
}

/** The value that the function at an address has just returned, if the calling convention keeps it. */
export function returnedValue(thread: Thread, callee: FunctionType, address: bigint): Value | undefined {
  const { inferior } = thread;
  const type = callee.returns;
  const passing = passingAt(inferior, address, type, 'result');
  if (passing === 'unknown') return undefined;
  const shape = passing === 'usual' ? resultShape(inferior.space, type) : spreadOut(passing);
  const found = conventionFor(inferior.arch, callee).readReturnValue(shape, machineState(thread));
  if (found?.address !== undefined) return Value.at(inferior, type, found.address);
  if (!found || passing === 'usual') return found && Value.ofBytes(inferior, type, found.bytes);
  const bytes = new Uint8Array(inferior.space.resolve(type).size);
  passing.forEach(({ type, offset }, at) =>
    bytes.set(found.bytes.subarray(at * WORD, at * WORD + type.size), offset),
  );
  return Value.ofBytes(inferior, type, bytes);
}

/** What sets a frame's result once it has been popped. Undefined if it is not known where that goes. */
export function resultWriter(thread: Thread, frame: Frame, value: Value): (() => void) | undefined {
  const { inferior } = thread;
  const convention = conventionFor(inferior.arch, frame.function?.type);
  const passing = passingAt(inferior, frame.activation.code.address, value.type, 'result');
  if (passing === 'unknown') return undefined;
  const shape = passing === 'usual' ? value.shape : spreadOut(passing);
  if (convention.returnsInMemory(shape)) return undefined;
  const bytes = passing === 'usual' ? value.bytes : new Uint8Array(shape.size);
  if (passing !== 'usual')
    passing.forEach(({ type, offset }, at) =>
      bytes.set(value.bytes.subarray(offset, offset + type.size), at * WORD),
    );
  return () => convention.writeReturnValue(shape, bytes, machineState(thread));
}
