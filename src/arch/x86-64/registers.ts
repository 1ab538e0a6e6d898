import type { Type } from '../../symbols/types.ts';
import type { Register, RegisterGroup } from '../architecture.ts';
import type { TargetDescription } from '../description.ts';
import { numbered, usualGroups } from '../common/register-file.ts';
import { RegisterTypes } from '../common/register-types.ts';
import * as types from './register-types.ts';

const LEGACY = ['ax', 'bx', 'cx', 'dx', 'si', 'di', 'bp', 'sp'];
const GENERAL = [...LEGACY.map((name) => `r${name}`), ...numbered('r', 8, 15)];
const X87_CONTROL = ['fctrl', 'fstat', 'ftag', 'fiseg', 'fioff', 'foseg', 'fooff', 'fop'];
const STANDARD_NAMES = { pc: 'rip', sp: 'rsp', fp: 'rbp', ps: 'eflags' };

const PACKET_RUNS: readonly (readonly [readonly string[], number])[] = [
  [[...GENERAL, 'rip'], 8],
  [['eflags', 'cs', 'ss', 'ds', 'es', 'fs', 'gs'], 4],
  [numbered('st', 0, 7), 10],
  [X87_CONTROL, 4],
  [numbered('xmm', 0, 15), 16],
  [['mxcsr'], 4],
  [['orig_rax', 'fs_base', 'gs_base'], 8],
];
export const PACKET_REGISTERS = PACKET_RUNS.flatMap(([names, size]) =>
  names.map((name) => [name, size] as const),
);

export const DWARF_RBP = 6;
export const DWARF_RSP = 7;
export const DWARF_RIP = 16;

/** The System V ABI's numbering: runs of names, by the number of the first. */
const DWARF_RUNS: readonly (readonly [number, readonly string[]])[] = [
  [0, ['rax', 'rdx', 'rcx', 'rbx', 'rsi', 'rdi', 'rbp', 'rsp', ...numbered('r', 8, 15), 'rip']],
  [17, numbered('xmm', 0, 15)],
  [33, numbered('st', 0, 7)],
  [49, ['eflags', 'es', 'cs', 'ss', 'ds', 'fs', 'gs']],
  [58, ['fs_base', 'gs_base']],
  [64, ['mxcsr', 'fctrl', 'fstat']],
  [67, numbered('xmm', 16, 31)],
  [118, numbered('k', 0, 7)],
];

/** The registers of one kind of x86-64 CPU. */
export class RegisterSet {
  readonly all: readonly Register[];
  private readonly byName = new Map<string, Register>();
  private readonly byDwarfNumber: (Register | undefined)[] = [];

  constructor(present?: ReadonlySet<string>, description?: TargetDescription) {
    const width = present?.has('zmm0h') ? 64 : present?.has('ymm0h') ? 32 : 16;
    this.addGeneral();
    this.add(numbered('st', 0, 7), types.X87, 'float');
    this.add(X87_CONTROL, types.INT, 'float');
    this.addVectors(width, present?.has('pkru') ?? false);
    const system = ['fs_base', 'gs_base', 'orig_rax'].filter((name) => present?.has(name) ?? true);
    for (const name of system) this.byName.set(name, { name, type: types.LONG, groups: ['system'] });
    this.addSlices();
    if (description) this.addOthers(description);

    const registers = [...this.byName.values()];
    const listed = (register: Register): boolean => register.groups.includes('all');
    this.all = [...registers.filter(listed), ...registers.filter((register) => !listed(register))];
    for (const [name, actual] of Object.entries(STANDARD_NAMES)) this.byName.set(name, this.get(actual));
    for (const [first, names] of DWARF_RUNS) {
      // One number serves a vector register at every width, so it stands for the widest.
      names.forEach((name, index) => (this.byDwarfNumber[first + index] = this.widest(name)));
    }
  }

  named(name: string): Register | undefined {
    return this.byName.get(name);
  }

  /** For registers that are known to exist. */
  get(name: string): Register {
    const register = this.byName.get(name);
    if (!register) throw new Error(`no register ${name}`);
    return register;
  }

  dwarf(number: number): Register | undefined {
    return this.byDwarfNumber[number];
  }

  private widest(name: string): Register | undefined {
    return (
      this.named(name.replace('xmm', 'zmm')) ?? this.named(name.replace('xmm', 'ymm')) ?? this.named(name)
    );
  }

  private add(names: readonly string[], type: Type, ...groups: RegisterGroup[]): void {
    const listed = groups.some((group) => group !== 'sse');
    for (const name of names)
      this.byName.set(name, { name, type, groups: listed ? [...groups, 'all'] : groups });
  }

  private addGeneral(): void {
    for (const name of GENERAL) {
      this.add([name], name === 'rbp' || name === 'rsp' ? types.DATA_POINTER : types.INT64, 'general');
    }
    this.add(['rip'], types.CODE_POINTER, 'general');
    this.add(['eflags'], types.EFLAGS, 'general');
    this.add(['cs', 'ss', 'ds', 'es', 'fs', 'gs'], types.INT32, 'general');
  }

  /** Only the widest view of the vector registers is listed. */
  private addVectors(width: number, hasProtectionKeys: boolean): void {
    const last = width === 64 ? 31 : 15;
    this.add(numbered('xmm', 0, last), types.XMM, 'sse', ...(width === 16 ? (['vector'] as const) : []));
    this.add(['mxcsr'], types.MXCSR, 'sse', 'vector');
    if (width >= 32) this.add(numbered('ymm', 0, last, 'h'), types.UINT128);
    if (width === 64) {
      this.add(numbered('k', 0, 7), types.UINT64, 'general');
      this.add(numbered('zmm', 0, last, 'h'), types.ZMM_HIGH);
    }
    if (hasProtectionKeys) this.add(['pkru'], types.UINT32, 'general');
    for (let index = 0; index <= last; index++) {
      const pieces = [`xmm${index}`, `ymm${index}h`, `zmm${index}h`];
      if (width >= 32) this.addJoined(`ymm${index}`, types.YMM, pieces.slice(0, 2), width === 32);
      if (width === 64) this.addJoined(`zmm${index}`, types.ZMM, pieces, true);
    }
  }

  private addJoined(name: string, type: Type, pieces: readonly string[], listed: boolean): void {
    const parts = pieces.map((piece) => ({
      register: this.get(piece),
      offset: 0,
      size: this.get(piece).type.size,
    }));
    this.byName.set(name, { name, type, groups: listed ? ['vector', 'all'] : [], parts });
  }

  /** Such as the control registers that QEMU shows. The raw halves of the MPX bounds mean nothing alone. */
  private addOthers({ registers, types: definitions }: TargetDescription): void {
    const described = new RegisterTypes(definitions, 8);
    for (const register of registers) {
      const { name, group, feature } = register;
      if (this.byName.has(name) || feature.endsWith('.mpx')) continue;
      const type = described.of(register);
      this.byName.set(name, { name, type, groups: usualGroups(type, group) });
    }
  }

  private addSlices(): void {
    const slice = (name: string, type: Type, whole: string, offset = 0): void => {
      const parts = [{ register: this.get(whole), offset, size: type.size }];
      this.byName.set(name, { name, type, groups: [], parts });
    };
    for (const name of LEGACY) {
      slice(`${name.replace('x', '')}l`, types.INT8, `r${name}`);
      if (name.endsWith('x')) slice(`${name[0]}h`, types.INT8, `r${name}`, 1);
      // $sp is the whole stack pointer.
      if (name !== 'sp') slice(name, types.INT16, `r${name}`);
      slice(`e${name}`, types.INT32, `r${name}`);
    }
    for (const name of numbered('r', 8, 15)) {
      slice(`${name}l`, types.INT8, name);
      slice(`${name}w`, types.INT16, name);
      slice(`${name}d`, types.INT32, name);
    }
  }
}
