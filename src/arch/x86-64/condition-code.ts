/*
 * Agent bytecode as x86-64 code. The operand stack is a frame below the red zone, after the saved rax, rcx, rdx and
 * flags. Whatever is awkward, such as a null pointer or a division by zero, goes to the trap: the helper then runs
 * the bytecode itself.
 */
import { integerBytes, readUnsigned } from '../../support/bytes.ts';
import { DebuggerError } from '../../support/errors.ts';
import type { PatchStep } from '../analysis.ts';

const RED_ZONE = 128;
const SAVED = ['rax', 'rcx', 'rdx', 'flags'];
const DEEPEST = 32;
const LONGEST = 16_384;
const GENERAL = 'rax rcx rdx rbx rsp rbp rsi rdi r8 r9 r10 r11 r12 r13 r14 r15'.split(' ');
const [RAX, RCX, RDX] = [0, 1, 2];

/** Hexadecimal machine code. A word that begins with "!" is a conditional jump to the trap, without its distance. */
const CHECK_SHIFT = '4883f93f !0f87';
const CHECK_DIVISOR = '488d5101 4883fa01 !0f86';
const CHECK_ADDRESS = '488d880000ffff 48c1e92f !0f85';
const TEST = '4885c0';
const WIDEN_FLAG = '0fb6c0';

/** By opcode: code that works on rax and rcx, and leaves the result in rax. */
const BINARY: Readonly<Record<number, string>> = {
  0x02: '4801c8', // add
  0x03: '4829c8', // sub
  0x04: '480fafc1', // mul
  0x05: `${CHECK_DIVISOR} 4899 48f7f9`, // div_signed
  0x06: `${CHECK_DIVISOR} 31d2 48f7f1`, // div_unsigned
  0x07: `${CHECK_DIVISOR} 4899 48f7f9 4889d0`, // rem_signed
  0x08: `${CHECK_DIVISOR} 31d2 48f7f1 4889d0`, // rem_unsigned
  0x09: `${CHECK_SHIFT} 48d3e0`, // lsh
  0x0a: `${CHECK_SHIFT} 48d3f8`, // rsh_signed
  0x0b: `${CHECK_SHIFT} 48d3e8`, // rsh_unsigned
  0x0f: '4821c8', // bit_and
  0x10: '4809c8', // bit_or
  0x11: '4831c8', // bit_xor
  0x13: `4839c8 0f94c0 ${WIDEN_FLAG}`, // equal
  0x14: `4839c8 0f9cc0 ${WIDEN_FLAG}`, // less_signed
  0x15: `4839c8 0f92c0 ${WIDEN_FLAG}`, // less_unsigned
};

const UNARY: Readonly<Record<number, string>> = {
  0x0e: `${TEST} 0f94c0 ${WIDEN_FLAG}`, // log_not
  0x12: '48f7d0', // bit_not
  0x17: `${CHECK_ADDRESS} 0fb600`, // ref8
  0x18: `${CHECK_ADDRESS} 0fb700`, // ref16
  0x19: `${CHECK_ADDRESS} 8b00`, // ref32
  0x1a: `${CHECK_ADDRESS} 488b00`, // ref64
};

const [EXT, IF_GOTO, GOTO, CONST8, CONST64] = [0x16, 0x20, 0x21, 0x22, 0x25];
const [REG, END, DUP, POP, ZERO_EXT, SWAP] = [0x26, 0x27, 0x28, 0x29, 0x2a, 0x2b];

function operandSize(opcode: number): number {
  if (opcode >= CONST8 && opcode <= CONST64) return 1 << (opcode - CONST8);
  return opcode === EXT || opcode === ZERO_EXT ? 1 : [IF_GOTO, GOTO, REG].includes(opcode) ? 2 : 0;
}

export interface ConditionCode {
  readonly bytes: number[];
  readonly steps: PatchStep[];
  /** Where the distances of the jumps to the trap go. */
  readonly toTrap: number[];
  /** How a thread at the trap is put back. */
  readonly atTrap: Omit<PatchStep, 'offset'>;
}

/** Fills in the distance of a jump, which counts from the end of its own four bytes. */
export function link(bytes: number[], at: number, target: number): void {
  bytes.splice(at, 4, ...integerBytes(BigInt(target - at - 4), 4, 'little'));
}

class Writer {
  readonly bytes: number[] = [];
  readonly steps: PatchStep[] = [];
  readonly toTrap: number[] = [];
  deepest = 0;
  private depth = 0;

  constructor(
    private readonly address: bigint,
    private readonly registerName: (number: number) => string | undefined,
    /** How far the stack pointer is moved. */
    private readonly stack: number,
  ) {}

  write(conditions: readonly Uint8Array[]): void {
    const { stack } = this;
    this.mark(0, 0);
    this.emit('488da424', -stack); // lea rsp, [rsp - stack]
    this.mark(stack, 0);
    for (const register of [RAX, RCX, RDX]) this.store(register, register);
    this.mark(stack, 1);
    // pushf is slow, and would save the trap flag of a step.
    this.emit('9f 0f90c0'); // lahf; seto al
    this.store(SAVED.indexOf('flags'));
    this.mark(stack, 2);
    for (const code of conditions) this.condition(code);
    this.load(SAVED.indexOf('flags'));
    this.emit('047f 9e'); // add al, 0x7f; sahf
    for (const register of [RAX, RCX, RDX]) this.load(register, register);
    this.emit('488da424', stack);
  }

  private mark(stack: number, saved: PatchStep['saved']): void {
    this.steps.push({ offset: this.bytes.length, resumes: 0, stack, saved });
  }

  private emit(code: string, operand?: number | bigint, size = 4): void {
    for (const word of code.split(' ')) {
      this.bytes.push(...Buffer.from(word.replace('!', ''), 'hex'));
      if (word[0] === '!') this.toTrap.push(this.bytes.push(0, 0, 0, 0) - 4);
    }
    if (operand !== undefined) this.bytes.push(...integerBytes(BigInt(operand), size, 'little'));
  }

  private load(slot: number, register = RAX): void {
    this.emit(`488b${(0x84 + 8 * register).toString(16)}24`, 8 * slot);
  }

  private store(slot: number, register = RAX): void {
    this.emit(`4889${(0x84 + 8 * register).toString(16)}24`, 8 * slot);
  }

  private pop(register = RAX): void {
    if (this.depth === 0) throw new DebuggerError('its bytecode is malformed');
    this.load(SAVED.length + --this.depth, register);
  }

  private push(register = RAX): void {
    this.store(SAVED.length + this.depth++, register);
    this.deepest = Math.max(this.deepest, this.depth);
    if (this.depth > DEEPEST || this.bytes.length > LONGEST) throw new DebuggerError('it is too long');
  }

  /** Jumps go only forward, and the one `end` is last, so the stack's depth is known everywhere. */
  private condition(code: Uint8Array): void {
    let jumps: { readonly target: number; readonly at: number; readonly depth: number }[] = [];
    this.depth = 0;
    for (let offset = 0; offset < code.length;) {
      for (const { at, depth } of jumps.filter(({ target }) => target === offset)) {
        link(this.bytes, at, this.bytes.length);
        this.depth = depth;
      }
      jumps = jumps.filter(({ target }) => target !== offset);
      const opcode = code[offset++];
      const operand = readUnsigned(code.subarray(offset, (offset += operandSize(opcode))), 'big');
      if (opcode === END && offset === code.length && jumps.length === 0) {
        this.pop();
        return this.emit(`${TEST} !0f85`);
      }
      if (opcode !== GOTO && opcode !== IF_GOTO) this.operation(opcode, operand);
      else jumps.push({ target: Number(operand), at: this.jump(opcode), depth: this.depth });
    }
    throw new DebuggerError('its bytecode is malformed');
  }

  private jump(opcode: number): number {
    if (opcode === IF_GOTO) this.pop();
    this.emit(opcode === GOTO ? 'e9' : `${TEST} 0f85`, 0);
    return this.bytes.length - 4;
  }

  private operation(opcode: number, operand: bigint): void {
    if (opcode === POP) return this.pop();
    if (opcode in BINARY || opcode === SWAP) this.pop(RCX);
    if (opcode >= CONST8 && opcode <= CONST64) this.emit('48b8', operand, 8);
    else if (opcode === REG) this.register(this.registerName(Number(operand)));
    else {
      this.pop();
      this.transform(opcode, operand);
    }
    this.push();
  }

  private transform(opcode: number, bits: bigint): void {
    const code = BINARY[opcode] ?? UNARY[opcode];
    if (code) return this.emit(code);
    if (opcode === DUP || opcode === SWAP) return this.push(opcode === DUP ? RAX : RCX);
    if ((opcode !== EXT && opcode !== ZERO_EXT) || bits < 1n || bits > 63n)
      throw new DebuggerError(`bytecode 0x${opcode.toString(16)} has no machine code`);
    this.emit('48c1e0', 64n - bits, 1); // shl
    this.emit(opcode === EXT ? '48c1f8' : '48c1e8', 64n - bits, 1); // sar or shr
  }

  private register(name = '?'): void {
    const number = GENERAL.indexOf(name);
    if (name === 'rip') this.emit('48b8', this.address, 8);
    else if (name === 'rsp') this.emit('488d8424', this.stack);
    else if (number < 0) throw new DebuggerError(`it reads $${name}`);
    else if (number <= RDX) this.load(number);
    else this.emit(number < 8 ? '4889' : '4c89', 0xc0 + 8 * (number & 7), 1);
  }
}

/** Code that jumps to the trap if a condition may hold, and otherwise runs on with every register as it was. */
export function conditionCode(
  conditions: readonly Uint8Array[],
  address: bigint,
  registerName: (number: number) => string | undefined,
): ConditionCode {
  const trial = new Writer(address, registerName, 0);
  trial.write(conditions);
  const stack = RED_ZONE + 8 * (SAVED.length + trial.deepest);
  const writer = new Writer(address, registerName, stack);
  writer.write(conditions);
  const { bytes, steps, toTrap } = writer;
  return { bytes, steps, toTrap, atTrap: { resumes: 0, stack, saved: 2 } };
}
