import type { MachineState, Register } from '../arch/architecture.ts';
import { DebuggerError } from '../support/errors.ts';
import { readMemory } from '../target/memory.ts';
import type { StoppedThread } from './context.ts';
import { absentStorage, type Contents, fixedStorage, PiecedStorage, type Storage } from './storage.ts';

/** A raw register of the thread itself, as its innermost frame has it. */
export class LiveRegister implements Storage {
  constructor(
    private readonly thread: StoppedThread,
    private readonly register: Register,
  ) {}

  read(offset: number, size: number): Contents {
    const bytes = this.thread.readRaw(this.register);
    return (bytes ? fixedStorage(padded(bytes, offset + size)) : absentStorage('unavailable')).read(
      offset,
      size,
    );
  }

  write(offset: number, bytes: Uint8Array): void {
    const whole = Uint8Array.from(this.read(0, this.register.type.size).bytes);
    whole.set(bytes.subarray(0, whole.length - offset), offset);
    this.thread.writeRaw(this.register, whole);
  }
}

/** A long double is wider in memory than in its register. */
function padded(bytes: Uint8Array, size: number): Uint8Array {
  return bytes.length >= size || size > 16 || bytes.length < 10 ? bytes : Buffer.concat([bytes], size);
}

/** Any register, raw or made of others, given where the raw ones are. */
export function registerStorage(
  thread: StoppedThread,
  register: Register,
  locate: (raw: Register) => Storage,
): Storage {
  const pieces = register.parts?.map((part) => ({
    storage: registerStorage(thread, part.register, locate),
    bitOffset: part.offset * 8,
    bitSize: part.size * 8,
  }));
  const home = pieces ? new PiecedStorage(pieces, thread.program.arch.byteOrder) : locate(register);
  // The home's address is left out: a register has none, even while it is saved on the stack.
  return {
    registerName: register.name,
    read: (offset, size) => home.read(offset, size),
    write(offset, bytes) {
      if (!home.write) throw new DebuggerError('Attempt to assign to an unmodifiable value.');
      home.write(offset, bytes);
    },
  };
}

export function machineState(thread: StoppedThread): MachineState {
  const { memory } = thread.program;
  const live = (register: Register): Storage =>
    registerStorage(thread, register, (raw) => new LiveRegister(thread, raw));
  return {
    readRegister: (register) => live(register).read(0, register.type.size).bytes,
    writeRegister: (register, bytes) => live(register).write?.(0, bytes),
    readMemory: (address, length) => readMemory(memory, address, length),
    writeMemory: (address, bytes) => memory.write(address, bytes),
  };
}
