import type { Note } from '../../symbols/elf/notes.ts';
import type { CoreRegisters } from '../architecture.ts';
import { numbered } from '../common/register-file.ts';

const NT = { FPREGSET: 2, XSTATE: 0x202, XSAVE_LAYOUT: 0x205 } as const;

/** Linux's user_regs_struct, a word each. */
const GENERAL = (
  'r15 r14 r13 r12 rbp rbx r11 r10 r9 r8 rax rcx rdx rsi rdi orig_rax rip cs eflags rsp ss ' +
  'fs_base gs_base ds es fs gs'
).split(' ');
const NARROW = /^(eflags|[cdefgs]s)$/;

/** The components of the XSAVE area, by their numbers. */
const PART = { x87: 0, sse: 1, avx: 2, masks: 5, zmmHigh: 6, zmmUpper16: 7, keys: 9 } as const;
const [STATUS_WORD, TAG_BYTE, X87_STACK, ENABLED, LEGACY_SIZE, IN_USE] = [2, 4, 32, 464, 512, 512];
const INITIAL_CONTROL_WORD = 0x37f;
const EMPTY_TAG = 3;

type Offsets = Readonly<Record<number, number>>;
const INTEL: Offsets = { 0: 0, 1: 0, 2: 576, 5: 1088, 6: 1152, 7: 1664, 9: 2688 };
/** AMD leaves no room for the components that it lacks. */
const AMD: Offsets = { ...INTEL, 5: 832, 6: 896, 7: 1408, 9: 2432 };
const AMD_SIZES = [2432, 2440];

interface Slot {
  readonly name: string;
  readonly part: number;
  readonly offset: number;
  readonly size: number;
  /** How many of its bytes the area keeps. */
  readonly stored: number;
}

function run(names: readonly string[], part: number, first: number, size: number, stride = size): Slot[] {
  return names.map((name, index) => ({ name, part, offset: first + index * stride, size, stored: size }));
}

function slots(): Slot[] {
  const control = (name: string, offset: number, stored: number): Slot => ({
    name,
    part: PART.x87,
    offset,
    size: 4,
    stored,
  });
  return [
    ...run(numbered('st', 0, 7), PART.x87, X87_STACK, 10, 16),
    control('fctrl', 0, 2),
    control('fstat', STATUS_WORD, 2),
    control('fop', 6, 2),
    ...run(['fioff', 'fiseg', 'fooff', 'foseg', 'mxcsr'], PART.x87, 8, 4),
    ...run(numbered('xmm', 0, 15), PART.sse, 160, 16),
    ...run(numbered('ymm', 0, 15, 'h'), PART.avx, 0, 16),
    ...run(numbered('k', 0, 7), PART.masks, 0, 8),
    ...run(numbered('zmm', 0, 15, 'h'), PART.zmmHigh, 0, 32),
    ...run(numbered('xmm', 16, 31), PART.zmmUpper16, 0, 16, 64),
    ...run(numbered('ymm', 16, 31, 'h'), PART.zmmUpper16, 16, 16, 64),
    ...run(numbered('zmm', 16, 31, 'h'), PART.zmmUpper16, 32, 32, 64),
    ...run(['pkru'], PART.keys, 0, 4),
  ];
}

/** The area keeps one bit for each x87 register. The full tag follows from the register's value. */
function tagWord(area: Buffer): number {
  const top = (area.readUInt16LE(STATUS_WORD) >> 11) & 7;
  const tag = (physical: number): number => {
    if (!((area[TAG_BYTE] >> physical) & 1)) return EMPTY_TAG;
    const at = X87_STACK + 16 * ((physical - top) & 7);
    const exponent = area.readUInt16LE(at + 8) & 0x7fff;
    if (exponent === 0) return area.readBigUInt64LE(at) === 0n ? 1 : 2;
    return exponent !== 0x7fff && area[at + 7] & 0x80 ? 0 : 2;
  };
  return [0, 1, 2, 3, 4, 5, 6, 7].reduce((word, physical) => word | (tag(physical) << (2 * physical)), 0);
}

/** Newer kernels say where each component is. Before them, only the area's size tells the vendor. */
function offsetsOf(area: Buffer, layout: Buffer | undefined): Offsets {
  const offsets = { ...(AMD_SIZES.includes(area.length) ? AMD : INTEL) };
  for (let at = 0; layout && at + 16 <= layout.length; at += 16)
    offsets[layout.readUInt32LE(at)] = layout.readUInt32LE(at + 8);
  return offsets;
}

function readArea(area: Buffer, offsets: Offsets, registers: Map<string, Uint8Array>): void {
  const hasHeader = area.length >= IN_USE + 8;
  const [enabled, inUse] = [ENABLED, IN_USE].map((at) => (hasHeader ? area.readUInt32LE(at) : 3));
  // What the area holds for a component that is not in use is stale.
  if (!(inUse & 1)) area.fill(0, 0, 24).fill(0, X87_STACK, 160).writeUInt16LE(INITIAL_CONTROL_WORD);
  for (const { name, part, offset, size, stored } of slots()) {
    const at = offsets[part] + offset;
    if (!(((enabled | 3) >> part) & 1) || at + stored > area.length) continue;
    const kept = ((inUse | 1) >> part) & 1 ? stored : 0;
    registers.set(name, Buffer.concat([area.subarray(at, at + kept)], size));
  }
  const tags = tagWord(area);
  registers.set('ftag', Uint8Array.of(tags, tags >> 8, 0, 0));
}

/** In Intel's layout, the only one that every gdb reads. */
function writeArea(read: (name: string) => Uint8Array | undefined): Note[] {
  const area = Buffer.alloc(INTEL[PART.keys] + 8);
  let [enabled, end] = [0, INTEL[PART.avx]];
  for (const { name, part, offset, stored } of slots()) {
    const bytes = read(name);
    if (!bytes) continue;
    area.set(bytes.subarray(0, stored), INTEL[part] + offset);
    enabled |= 1 << part;
    end = Math.max(end, (INTEL[part] + offset + stored + 7) & ~7);
  }
  const tags = read('ftag');
  for (let physical = 0; tags && physical < 8; physical++)
    if (((tags[physical >> 2] >> ((physical & 3) * 2)) & 3) !== EMPTY_TAG) area[TAG_BYTE] |= 1 << physical;
  for (const at of [ENABLED, IN_USE]) area.writeUInt32LE(enabled, at);
  return enabled === 0
    ? []
    : [
        { owner: 'CORE', type: NT.FPREGSET, contents: area.subarray(0, LEGACY_SIZE) },
        { owner: 'LINUX', type: NT.XSTATE, contents: area.subarray(0, end) },
      ];
}

export const CORE_REGISTERS: CoreRegisters = {
  decode(general, ofThread, ofProcess) {
    const registers = new Map<string, Uint8Array>();
    GENERAL.slice(0, general.length >> 3).forEach((name, index) =>
      registers.set(name, general.slice(index * 8, index * 8 + (NARROW.test(name) ? 4 : 8))),
    );
    const [area, layout] = [ofThread(NT.XSTATE) ?? ofThread(NT.FPREGSET), ofProcess(NT.XSAVE_LAYOUT)].map(
      (bytes) => bytes && Buffer.from(bytes),
    );
    if (area && area.length >= LEGACY_SIZE) readArea(area, offsetsOf(area, layout), registers);
    return registers;
  },
  encode: (read) => ({
    general: Buffer.concat(GENERAL.map((name) => Buffer.concat([read(name) ?? new Uint8Array()], 8))),
    notes: writeArea(read),
  }),
};
