import type { Frame } from '../../stack/frame.ts';
import { DebuggerError } from '../../support/errors.ts';
import type { Thread } from '../thread.ts';
import { abandonCall, rawRegisters, restoreRegisters } from './pending-call.ts';

/** Discards a frame and all that it called, as if it had returned a value. */
export function popFrame(thread: Thread, frame: Frame, writeResult?: () => void): void {
  const dummy = (candidate: Frame | undefined): Thread['dummyFrames'][number] | undefined =>
    thread.dummyFrames.find((call) => call === candidate?.activation.dummy);
  const caller = frame.returnsTo;
  const call = dummy(frame) ?? dummy(caller);
  if (call) return abandonCall(thread, call);
  if (!caller) throw new DebuggerError('Can not pop the outermost frame.');
  const registers = rawRegisters(thread);
  for (const register of registers.keys()) {
    const saved = caller.activation.storageOf(register).read(0, register.type.size);
    if (!saved.gaps) registers.set(register, Uint8Array.from(saved.bytes));
  }
  for (const { register } of thread.inferior.arch.writesAfterJump) registers.delete(register);
  restoreRegisters(thread, registers);
  writeResult?.();
  thread.dummyFrames = thread.dummyFrames.filter(({ stackPointer }) => stackPointer > thread.sp);
  thread.selectedLevel = 0;
}
