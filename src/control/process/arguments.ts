import { readUnsigned } from '../../support/bytes.ts';
import { readMemory } from '../../target/memory.ts';
import type { Thread } from '../thread.ts';

/** The first or second argument of a function that a thread has just entered, which needs no debug information. */
export function pointerArgument(thread: Thread, index: 0 | 1): bigint {
  const { arch, memory } = thread.inferior;
  const register = arch.registerNamed(arch.argumentRegisters.at(index) ?? '');
  if (register) return thread.stack.innermost.activation.readInteger(register);
  return readUnsigned(
    readMemory(memory, thread.sp + BigInt((index + 1) * arch.addressSize), arch.addressSize),
    arch.byteOrder,
  );
}
