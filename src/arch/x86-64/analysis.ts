import type * as Iced from 'iced-x86';
import { integerBytes } from '../../support/bytes.ts';
import { DebuggerError } from '../../support/errors.ts';
import type { CodeAnalysis, Flow, Patch, PatchRequest, PatchStep } from '../analysis.ts';
import type { ReadMemory } from '../architecture.ts';
import { conditionCode, link } from './condition-code.ts';
import { loadIced, readCode } from './disassembler.ts';
import { JUMP_SIZE, placeFor } from './patch-place.ts';

const [JMP, INT3] = [0xe9, 0xcc];
/** More than the copies of the instructions under a jump, the jump back and the trap can take. */
const PASSAGE_ROOM = 96;
const LARGEST_FUNCTION = 1 << 20;

/** A patch's code as it is being written. */
interface Draft {
  readonly start: bigint;
  readonly bytes: number[];
  readonly steps: PatchStep[];
}

function appendJump({ start, bytes }: Draft, target: bigint): void {
  const distance = target - start - BigInt(bytes.length + JUMP_SIZE);
  if (distance !== BigInt.asIntN(32, distance)) throw new DebuggerError('a jump would be too far');
  bytes.push(JMP, ...integerBytes(distance, 4, 'little'));
}

export class X86Analysis implements CodeAnalysis {
  private readonly iced = loadIced();

  flowAt(address: bigint, read: ReadMemory): Flow {
    return this.withInstruction(address, read, (instruction) => this.flowOf(instruction));
  }

  makePatch(request: PatchRequest): Patch {
    const { address, conditions, read } = request;
    const hasJump = conditions.length > 0;
    const offsets = this.covered(request, hasJump ? JUMP_SIZE : 1);
    const covered = offsets[offsets.length - 1];
    if (hasJump) this.checkBranches(request, covered);
    const test = hasJump ? conditionCode(conditions, address, request.registerName) : undefined;
    const passage = test?.bytes.length ?? 0;
    const start = placeFor(address, passage + PASSAGE_ROOM, offsets.slice(1, -1), request.occupied);
    if (start === undefined) throw new DebuggerError('no memory within reach is free');
    const draft: Draft = { start, bytes: test?.bytes ?? [], steps: test?.steps ?? [] };
    const { bytes, steps } = draft;
    for (const resumes of offsets) {
      steps.push({ offset: bytes.length, resumes, stack: 0, saved: 0 });
      const from = address + BigInt(resumes);
      if (resumes === covered) appendJump(draft, from);
      else this.withInstruction(from, read, (instruction) => this.copy(instruction, draft, resumes));
    }
    const trap = bytes.length;
    if (test) steps.push({ ...test.atTrap, offset: trap });
    for (const at of test?.toTrap ?? []) link(bytes, at, trap);
    // The second is never run. It keeps the pc inside the code once the first has been.
    bytes.push(INT3, INT3);
    const entry: Draft = { start: address, bytes: [], steps: [] };
    if (hasJump) appendJump(entry, start);
    const [jump, code] = [entry.bytes, bytes].map((each) => Uint8Array.from(each));
    return { address, original: read(address, covered), jump, start, code, passage, trap, steps };
  }

  /** Instructions live in WebAssembly memory, which is not collected. */
  private withInstruction<T>(
    address: bigint,
    read: ReadMemory,
    use: (instruction: Iced.Instruction) => T,
  ): T {
    const decoder = new this.iced.Decoder(64, readCode(address, read).bytes, this.iced.DecoderOptions.None);
    decoder.ip = address;
    const instruction = decoder.decode();
    try {
      return use(instruction);
    } finally {
      instruction.free();
      decoder.free();
    }
  }

  private flowOf(instruction: Iced.Instruction): Flow {
    const { FlowControl } = this.iced;
    const { flowControl, nextIP, nearBranchTarget } = instruction;
    if (instruction.isCallNear || instruction.isCallNearIndirect)
      return { kind: 'call', successors: [nextIP] };
    if (flowControl === FlowControl.Next) return { kind: 'plain', successors: [nextIP] };
    if (instruction.isJmpShortOrNear) return { kind: 'plain', successors: [nearBranchTarget] };
    if (flowControl === FlowControl.ConditionalBranch)
      return { kind: 'plain', successors: [nextIP, nearBranchTarget] };
    return { kind: 'unknown', successors: [] };
  }

  /** The offsets of the instructions in the first `size` bytes, and of the one after them. */
  private covered({ address, ranges, read }: PatchRequest, size: number): number[] {
    const end = ranges.find((range) => address >= range.start && address < range.end)?.end ?? address;
    const offsets = [0];
    for (let offset = 0; offset < size; offsets.push(offset)) {
      this.withInstruction(address + BigInt(offset), read, (instruction) => {
        const { FlowControl } = this.iced;
        const { flowControl, nextIP, isJccShortOrNear } = instruction;
        const runsOn = (flowControl === FlowControl.Next && !this.repeats(instruction)) || isJccShortOrNear;
        const mayEnd =
          instruction.isJmpShortOrNear || instruction.isCallNear || flowControl === FlowControl.Return;
        offset += instruction.length;
        if (nextIP > end) throw new DebuggerError('the function ends too soon after it');
        if (!runsOn && !(mayEnd && offset >= size))
          throw new DebuggerError('an instruction there cannot be moved');
      });
    }
    return offsets;
  }

  /** One step does not get past such an instruction. */
  private repeats(instruction: Iced.Instruction): boolean {
    return instruction.isStringInstruction && (instruction.hasRepPrefix || instruction.hasRepnePrefix);
  }

  /** A branch into the middle of the jump would be caught, but at the cost of a trap each time. */
  private checkBranches({ address, ranges, read }: PatchRequest, covered: number): void {
    for (const { start, end } of ranges) {
      if (end - start > LARGEST_FUNCTION) throw new DebuggerError('the function is too large');
      const decoder = new this.iced.Decoder(
        64,
        read(start, Number(end - start)),
        this.iced.DecoderOptions.None,
      );
      const instruction = new this.iced.Instruction();
      let isEntered = false;
      for (decoder.ip = start; decoder.canDecode && !isEntered;) {
        decoder.decodeOut(instruction);
        const offset = Number(instruction.nearBranchTarget - address);
        isEntered = offset > 0 && offset < covered;
      }
      instruction.free();
      decoder.free();
      if (isEntered) throw new DebuggerError('a branch leads to the instructions just after it');
    }
  }

  private copy(instruction: Iced.Instruction, draft: Draft, resumes: number): void {
    const { start, bytes, steps } = draft;
    if (instruction.isCallNear) {
      // The callee must see the program's own return address: push [rip + 5]; jmp; and then the address.
      bytes.push(0xff, 0x35, JUMP_SIZE, 0, 0, 0);
      steps.push({ offset: bytes.length, resumes, stack: 8, saved: 0 });
      appendJump(draft, instruction.nearBranchTarget);
      return void bytes.push(...integerBytes(instruction.nextIP, 8, 'little'));
    }
    const encoder = new this.iced.Encoder(64);
    try {
      instruction.asNearBranch();
      encoder.encode(instruction, start + BigInt(bytes.length));
      bytes.push(...encoder.takeBuffer());
    } catch {
      throw new DebuggerError('an instruction there refers to something too far away');
    } finally {
      encoder.free();
    }
  }
}
