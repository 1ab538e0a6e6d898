import type { Register } from '../arch/architecture.ts';
import { readUnsigned } from '../support/bytes.ts';
import { DebuggerError, OptimizedOutError, orUndefined, UnavailableError } from '../support/errors.ts';
import type { Code } from '../symbols/code.ts';
import type { DwarfExpression, RegisterRule, UnwindRow } from '../symbols/model.ts';
import { readMemory } from '../target/memory.ts';
import type { DummyFrame, StoppedThread } from './context.ts';
import { evaluateNumber } from './dwarf/machine.ts';
import { LiveRegister, registerStorage } from './registers.ts';
import type { Stack } from './stack.ts';
import { absentStorage, fixedStorage, MemoryStorage, NumberStorage, type Storage } from './storage.ts';

export type ActivationKind = 'normal' | 'signal' | 'dummy' | 'tail-call';

const NO_HOMES: readonly never[] = [];

/** One real call on the stack, with its registers. Inlined calls share their host's. */
export class Activation {
  readonly thread: StoppedThread;
  readonly pc: bigint;
  /** The code being run. In a caller that is the call, just before the pc. */
  readonly code: Code;
  readonly dummy: DummyFrame | undefined;
  /** Set by the stack once it has found it. It may have made a tail call. */
  caller: Activation | undefined;
  /** Registers, each followed by its home. A map would take several times the room, in every frame. */
  private homes: readonly (Register | Storage)[] = NO_HOMES;
  private given: UnwindRow | undefined | null = null;
  private knownRow: UnwindRow | undefined;
  private knownCfa: bigint | undefined;

  /** `callee` is the real call that this one made. A tail call, which left no frame, is known by its pc alone. */
  constructor(
    readonly stack: Stack,
    readonly callee?: Activation,
    private readonly tailCallPc?: bigint,
  ) {
    const { thread } = stack;
    const { arch, space } = thread.program;
    this.thread = thread;
    if (tailCallPc !== undefined) this.homes = [arch.pc, this.constant(tailCallPc, arch.pc)];
    this.pc = this.readInteger(arch.pc);
    this.dummy =
      thread.dummyFrames.length === 0
        ? undefined
        : thread.dummyFrames.find(
            (dummy) => dummy.returnAddress === this.pc && dummy.stackPointer === this.readInteger(arch.sp),
          );
    const inCall = callee?.kind === 'normal' && !this.dummy && this.pc !== 0n;
    this.code = space.codeAt(inCall ? this.pc - 1n : this.pc);
    if (tailCallPc !== undefined) this.placeStackAtJump();
  }

  /** A tail call jumped with its return address still on the stack, so the stack pointer is not its caller's. */
  private placeStackAtJump(): void {
    const { arch } = this.thread.program;
    const cfa = this.code.unwindRow()?.cfa;
    if (cfa && cfa.kind !== 'expression' && arch.dwarfRegister(cfa.register) === arch.sp)
      this.homes = this.homes.concat([arch.sp, this.constant(this.cfa - cfa.offset, arch.sp)]);
  }

  get kind(): ActivationKind {
    if (this.dummy) return 'dummy';
    if (this.tailCallPc !== undefined) return 'tail-call';
    return this.givenRow()?.isSignalFrame ? 'signal' : 'normal';
  }

  /** The canonical frame address: the stack pointer before the call that made this frame. */
  get cfa(): bigint {
    return (this.knownCfa ??= this.findCfa());
  }

  get isOutermost(): boolean {
    return !this.dummy && this.row.rules.get(this.row.returnAddressRegister)?.kind === 'undefined';
  }

  storageOf(register: Register): Storage {
    return registerStorage(this.thread, register, (raw) => this.homeOf(raw));
  }

  readInteger(register: Register): bigint {
    const home = register.parts ? this.storageOf(register) : this.homeOf(register);
    if (home instanceof NumberStorage) return home.number;
    const { bytes, gaps } = home.read(0, register.type.size);
    if (gaps?.[0].reason === 'unavailable') throw new UnavailableError();
    if (gaps) throw new OptimizedOutError();
    return readUnsigned(bytes, this.thread.program.arch.byteOrder);
  }

  dwarfRegister(number: number): Register {
    const register = this.thread.program.arch.dwarfRegister(number);
    if (!register) throw new DebuggerError(`Unable to access DWARF register number ${number}`);
    return register;
  }

  /** Where this call put its caller's value of a raw register; undefined if it left the register alone. */
  savedHome(register: Register): Storage | undefined {
    const { arch } = this.thread.program;
    if (this.dummy) {
      const bytes = this.dummy.registers.get(register);
      return bytes && fixedStorage(bytes);
    }
    const derive = arch.setByReturn && this.kind === 'normal' ? arch.setByReturn.get(register) : undefined;
    const home = derive ? this.ruledHome(arch.pc) : this.ruledHome(register);
    if (!derive || !home) return home;
    const { bytes, gaps } = home.read(0, arch.pc.type.size);
    if (gaps) return register === arch.pc ? home : undefined;
    const address = readUnsigned(bytes, arch.byteOrder);
    const value = derive(address, () => this.readInteger(register));
    return register === arch.pc && value === address ? home : this.constant(value, register);
  }

  private ruledHome(register: Register): Storage | undefined {
    const { arch } = this.thread.program;
    const rule = this.ruleFor(register);
    const home = rule && this.follow(rule, register);
    if (home) return home;
    if (register === arch.sp) return this.constant(this.cfa, register);
    return register === arch.pc ? this.homeOf(this.dwarfRegister(this.row.returnAddressRegister)) : undefined;
  }

  /** A loop, since a register that no callee touched may be 50,000 frames away. */
  private homeOf(register: Register): Storage {
    let home = this.knownHome(register);
    if (home) return home;
    // This commonest case is quickly found again, and to keep it would double the size of every frame.
    if (this.callee?.hasPushed(register)) home = this.callee.savedHome(register);
    if (home) return home;
    for (let callee = this.callee; callee && !home; callee = callee.callee) {
      home = callee.savedHome(register) ?? callee.knownHome(register);
    }
    home ??= new LiveRegister(this.thread, register);
    this.homes = this.homes.concat([register, home]);
    return home;
  }

  private hasPushed(register: Register): boolean {
    return !this.dummy && !this.thread.program.arch.setByReturn && this.ruleFor(register)?.kind === 'offset';
  }

  private knownHome(register: Register): Storage | undefined {
    const at = this.homes.indexOf(register);
    return at < 0 ? undefined : (this.homes[at + 1] as Storage);
  }

  /** Call-frame information, unless this is a signal's frame, which the architecture knows better. */
  private givenRow(): UnwindRow | undefined {
    if (this.given !== null) return this.given;
    const row = this.code.unwindRow();
    return (this.given = row && !row.isSignalFrame ? row : (this.interruptedRow() ?? row));
  }

  private interruptedRow(): UnwindRow | undefined {
    const { arch, memory } = this.thread.program;
    const read = (address: bigint, length: number): Uint8Array => readMemory(memory, address, length);
    return orUndefined(() =>
      arch.interruptedRow?.({ pc: this.pc, read, register: (each) => this.readInteger(each) }),
    );
  }

  private get row(): UnwindRow {
    const { arch, memory } = this.thread.program;
    return (this.knownRow ??=
      this.givenRow() ??
      arch.guessUnwindRow({
        start: this.code.functionStart(),
        pc: this.pc,
        read: (address, length) => readMemory(memory, address, length),
      }));
  }

  private findCfa(): bigint {
    if (this.dummy) return this.dummy.stackPointer;
    if (this.callee && this.tailCallPc !== undefined) return this.callee.cfa;
    const { cfa } = this.row;
    if (cfa.kind === 'expression') return this.compute(cfa.expression);
    return this.wrap(this.readInteger(this.dwarfRegister(cfa.register)) + cfa.offset);
  }

  private ruleFor(register: Register): RegisterRule | undefined {
    const { arch } = this.thread.program;
    const { rules, returnAddressRegister } = this.row;
    for (const number of rules.keys()) if (arch.dwarfRegister(number) === register) return rules.get(number);
    return register === arch.pc ? rules.get(returnAddressRegister) : undefined;
  }

  private follow(rule: RegisterRule, register: Register): Storage | undefined {
    const { memory } = this.thread.program;
    switch (rule.kind) {
      case 'undefined':
        return absentStorage('not saved');
      case 'same-value':
        return undefined;
      case 'offset':
        return new MemoryStorage(memory, this.wrap(this.cfa + rule.offset));
      case 'value-offset':
        return this.constant(this.cfa + rule.offset, register);
      case 'register':
        return this.storageOf(this.dwarfRegister(rule.register));
      case 'expression':
        return new MemoryStorage(memory, this.compute(rule.expression, this.cfa));
      case 'value-expression':
        return this.constant(this.compute(rule.expression, this.cfa), register);
    }
  }

  private compute(expression: DwarfExpression, initial?: bigint): bigint {
    return evaluateNumber(expression, { program: this.thread.program, activation: this }, initial);
  }

  private constant(value: bigint, register: Register): Storage {
    const { size } = register.type;
    return new NumberStorage(BigInt.asUintN(size * 8, value), size, this.thread.program.arch.byteOrder);
  }

  private wrap(address: bigint): bigint {
    return BigInt.asUintN(this.thread.program.arch.addressSize * 8, address);
  }
}
