import { readSigned } from '../../support/bytes.ts';
import { orUndefined } from '../../support/errors.ts';
import type { RegisterRule, UnwindRow } from '../../symbols/model.ts';
import type { BareFunction, ReadMemory } from '../architecture.ts';
import { DWARF_RBP, DWARF_RIP, DWARF_RSP } from './registers.ts';

/* The few instructions that tell about a frame, matched by their bytes so that no decoder has to load. */

type Encodings = readonly (readonly number[])[];

const ENDBR64: Encodings = [[0xf3, 0x0f, 0x1e, 0xfa]];
const PUSH_RBP: Encodings = [[0x55]];
const MOV_RSP_TO_RBP: Encodings = [
  [0x48, 0x89, 0xe5],
  [0x48, 0x8b, 0xec],
];
const RETURN: Encodings = [[0xc3], [0xf3, 0xc3], [0xf2, 0xc3]];
/** jmp *disp32(%rip), also with the bnd prefix. */
const JUMP_THROUGH_SLOT: Encodings = [
  [0xff, 0x25],
  [0xf2, 0xff, 0x25],
];

/** The address after the instruction, if it is the one at `address`. */
function after(encodings: Encodings, address: bigint, read: ReadMemory): bigint | undefined {
  const found = encodings.find((encoding) => {
    const bytes = orUndefined(() => read(address, encoding.length));
    return bytes && encoding.every((byte, index) => byte === bytes[index]);
  });
  return found && address + BigInt(found.length);
}

/** Where the frame pointer has been saved, and where it has been set. */
function frameSetUp(start: bigint, read: ReadMemory): { pushed?: bigint; linked?: bigint } {
  const pushed = after(PUSH_RBP, after(ENDBR64, start, read) ?? start, read);
  return { pushed, linked: pushed && after(MOV_RSP_TO_RBP, pushed, read) };
}

export function skipPrologue(start: bigint, read: ReadMemory): bigint {
  return frameSetUp(start, read).linked ?? start;
}

export function inEpilogue(pc: bigint, read: ReadMemory): boolean {
  return after(RETURN, pc, read) !== undefined;
}

function row(base: number, savedFramePointer: boolean): UnwindRow {
  const rules = new Map<number, RegisterRule>([[DWARF_RIP, { kind: 'offset', offset: -8n }]]);
  if (savedFramePointer) rules.set(DWARF_RBP, { kind: 'offset', offset: -16n });
  return {
    cfa: { kind: 'register', register: base, offset: savedFramePointer ? 16n : 8n },
    rules,
    returnAddressRegister: DWARF_RIP,
    isSignalFrame: false,
  };
}

export function guessUnwindRow({ start, pc, read }: BareFunction): UnwindRow {
  // A call through a bad pointer has pushed the return address and nothing else.
  if (!orUndefined(() => read(pc, 1)) || inEpilogue(pc, read)) return row(DWARF_RSP, false);
  // Code with no symbol has usually been made at run time, and such code keeps a frame pointer.
  if (start === undefined) return row(DWARF_RBP, true);
  const { pushed, linked } = frameSetUp(start, read);
  if (linked !== undefined && pc >= linked) return row(DWARF_RBP, true);
  return row(DWARF_RSP, pushed !== undefined && pc >= pushed);
}

export function pltSlot(stub: bigint, read: ReadMemory): bigint | undefined {
  const operand = after(JUMP_THROUGH_SLOT, after(ENDBR64, stub, read) ?? stub, read);
  if (operand === undefined) return undefined;
  const displacement = orUndefined(() => read(operand, 4));
  return displacement && operand + 4n + readSigned(displacement, 'little');
}
