import type { Register } from '../../arch/architecture.ts';
import { equalBytes } from '../../support/bytes.ts';
import { orUndefined } from '../../support/errors.ts';
import type { PendingCall, Thread } from '../thread.ts';

export function rawRegisters(thread: Thread): Map<Register, Uint8Array> {
  const { arch } = thread.inferior;
  const registers = new Map<Register, Uint8Array>();
  const visit = (register: Register): void => {
    if (register.parts) return register.parts.forEach((part) => visit(part.register));
    const bytes = registers.has(register) ? undefined : thread.readRaw(register);
    if (bytes) registers.set(register, Uint8Array.from(bytes));
  };
  // The pc is put back first, since writing it changes other registers.
  [arch.pc, ...arch.registers, ...arch.writesAfterJump.map(({ register }) => register)].forEach(visit);
  return registers;
}

export function restoreRegisters(thread: Thread, registers: ReadonlyMap<Register, Uint8Array>): void {
  for (const [register, bytes] of registers) {
    const now = thread.readRaw(register);
    if (now && !equalBytes(now, bytes)) thread.writeRaw(register, bytes);
  }
}

/** A process that is let go in the middle of a call would return to nowhere. */
export function noteOutermostCall(thread: Thread, returnAddress?: bigint): void {
  if (thread.dummyFrames.length === 0) thread.inferior.target?.execution?.noteCall(thread.id, returnAddress);
}

/** Puts a thread back as it was before a call, and drops any calls made inside that one. */
export function abandonCall(thread: Thread, call: PendingCall): void {
  restoreRegisters(thread, call.registers);
  const { signalInfo } = call;
  if (signalInfo) orUndefined(() => thread.process.writeSignalInfo(thread.id, signalInfo));
  thread.dummyFrames = thread.dummyFrames.slice(0, thread.dummyFrames.indexOf(call));
  noteOutermostCall(thread);
  thread.stop = call.stop;
  thread.hiddenInlineFrames = call.hiddenInlineFrames;
  thread.selectedLevel = call.selectedLevel;
}
