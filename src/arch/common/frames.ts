import { orUndefined } from '../../support/errors.ts';
import type { RegisterRule, UnwindRow } from '../../symbols/model.ts';
import type { Architecture, BareFunction, ReadMemory } from '../architecture.ts';

/* Finds a frame without call-frame information, by following what the code does to the stack. Registers go by DWARF number. */

export type Effect =
  /** `register` becomes `base` plus `offset`, or is stored at or loaded from that address. */
  | {
      readonly kind: 'add' | 'store' | 'load';
      readonly register: number;
      readonly base: number;
      readonly offset: number;
    }
  /** `register` becomes `base` plus or minus another register. */
  | {
      readonly kind: 'sum';
      readonly register: number;
      readonly base: number;
      readonly other: number;
      readonly sign: number;
    };

export const add = (register: number, base: number, offset: number): Effect => ({
  kind: 'add',
  register,
  base,
  offset,
});
export const store = (register: number, base: number, offset: number): Effect => ({
  kind: 'store',
  register,
  base,
  offset,
});
export const load = (register: number, base: number, offset: number): Effect => ({
  kind: 'load',
  register,
  base,
  offset,
});

/** The base of a constant. */
export const ZERO = -1;

export interface Step {
  readonly length: number;
  /** Absent for an instruction that has nothing to do with the frame. */
  readonly effects?: readonly Effect[];
  /** A 'jump' is a call or an unconditional branch. */
  readonly flow?: 'jump' | 'branch' | 'return';
}

export interface FrameModel {
  readonly sp: number;
  readonly framePointers: readonly number[];
  readonly returnAddress: number;
  /** The bytes that a call itself pushes. */
  readonly pushedByCall: number;
  /** Whether a function must keep the register for its caller. */
  isPreserved(register: number): boolean;
  decode(address: bigint, read: ReadMemory): Step;
  /** The rule for code that has no symbol, if there is a convention to go by. */
  readonly anonymous?: UnwindRow;
}

const LONGEST_PROLOGUE = 64;
const LONGEST_EPILOGUE = 24;

/** `saved` holds offsets from the canonical frame address. */
export function unwindRow(
  base: number,
  offset: number,
  saved: Iterable<readonly [number, number]>,
  returnAddressRegister: number,
  isSignalFrame = false,
): UnwindRow {
  const rules = new Map<number, RegisterRule>();
  for (const [register, at] of saved) rules.set(register, { kind: 'offset', offset: BigInt(at) });
  return {
    cfa: { kind: 'register', register: base, offset: BigInt(offset) },
    rules,
    returnAddressRegister,
    isSignalFrame,
  };
}

/** A frame whose caller cannot be found. */
export function lastRow(sp: number, returnAddress: number, isSignalFrame = false): UnwindRow {
  return {
    ...unwindRow(sp, 0, [], returnAddress, isSignalFrame),
    rules: new Map([[returnAddress, { kind: 'undefined' }]]),
  };
}

/** Registers that the kernel or the CPU saved one after another. */
export function savedInTurn(registers: readonly number[], first: number, size: number): [number, number][] {
  return registers.map((register, index) => [register, first + index * size]);
}

export function range(first: number, last: number): number[] {
  return Array.from({ length: last - first + 1 }, (_, index) => first + index);
}

interface Sum {
  readonly base: number;
  readonly offset: number;
}

/** The registers' values, each as a sum on some register's first value. */
class Values {
  private readonly changed = new Map<number, Sum | undefined>();

  of(register: number, plus = 0): Sum | undefined {
    const value = this.changed.has(register) ? this.changed.get(register) : { base: register, offset: 0 };
    return value && { base: value.base, offset: value.offset + plus };
  }

  apply(effect: Effect): void {
    if (effect.kind === 'add') this.changed.set(effect.register, this.of(effect.base, effect.offset));
    if (effect.kind === 'load') this.changed.set(effect.register, undefined);
    if (effect.kind !== 'sum') return;
    const other = this.of(effect.other);
    this.changed.set(
      effect.register,
      other?.base === ZERO ? this.of(effect.base, effect.sign * other.offset) : undefined,
    );
  }
}

export class FrameAnalysis {
  constructor(private readonly model: FrameModel) {}

  /** The members of Architecture that rest on this analysis. */
  get operations(): Pick<Architecture, 'skipPrologue' | 'inEpilogue' | 'guessUnwindRow'> {
    return {
      skipPrologue: (start, read) => this.prologue(start, undefined, read).end,
      inEpilogue: (pc, read) => this.step(pc, read)?.flow === 'return',
      guessUnwindRow: (code) => this.guess(code),
    };
  }

  /** `fromTable` gives a rule that holds only between the prologue and the epilogue. */
  guess({ start, pc, read }: BareFunction, fromTable?: () => UnwindRow | undefined): UnwindRow {
    const { model } = this;
    // A call through a bad pointer has done nothing yet.
    if (!this.step(pc, read)) return this.prologue(pc, pc, read).row;
    const isSettingUp = (): boolean => start !== undefined && pc < this.prologue(start, undefined, read).end;
    const known = this.epilogue(pc, read) ?? (fromTable && !isSettingUp() ? fromTable() : undefined);
    if (known) return known;
    return start === undefined
      ? (model.anonymous ?? lastRow(model.sp, model.returnAddress))
      : this.prologue(start, pc, read).row;
  }

  private step(address: bigint, read: ReadMemory): Step | undefined {
    return orUndefined(() => this.model.decode(address, read));
  }

  /** Runs the code from a function's start up to `pc`, or else up to its first branch. */
  private prologue(start: bigint, pc: bigint | undefined, read: ReadMemory): { end: bigint; row: UnwindRow } {
    const { sp, framePointers, returnAddress, pushedByCall, isPreserved } = this.model;
    const values = new Values();
    const saved = new Map<number, number>(pushedByCall ? [[returnAddress, -pushedByCall]] : []);
    let [address, end] = [start, start];
    let frame = { register: sp, offset: 0 };
    for (let count = 0; count < LONGEST_PROLOGUE && address !== pc; count++) {
      const step = this.step(address, read);
      // Optimized code may test for an early exit before it makes its frame.
      if (!step || (step.flow && !(step.flow === 'branch' && pc !== undefined && end === start))) break;
      const { effects = [] } = step;
      if (effects.some((effect) => this.takesDown(effect))) break;
      address += BigInt(step.length);
      for (const effect of effects) {
        const { kind, register, base } = effect;
        values.apply(effect);
        const place = kind === 'store' ? values.of(base, effect.offset) : values.of(register);
        if (place?.base !== sp) continue;
        if (kind === 'store') {
          if (!isPreserved(register) || saved.has(register)) continue;
          saved.set(register, place.offset - pushedByCall);
        } else if (register === sp) {
          if (frame.register === sp) frame = { register, offset: place.offset };
        } else if (frame.register === sp && framePointers.includes(register) && saved.has(register)) {
          frame = { register, offset: place.offset };
        } else continue;
        end = address;
      }
    }
    return { end, row: unwindRow(frame.register, pushedByCall - frame.offset, saved, returnAddress) };
  }

  private takesDown(effect: Effect): boolean {
    const { sp, returnAddress } = this.model;
    if (effect.kind === 'load') return effect.register === returnAddress;
    return effect.kind === 'add' && effect.register === sp && (effect.base !== sp || effect.offset > 0);
  }

  /** If all that is left is to take the frame down and return, running that code gives the exact rule. */
  private epilogue(pc: bigint, read: ReadMemory): UnwindRow | undefined {
    const { sp, returnAddress, isPreserved } = this.model;
    const values = new Values();
    const loaded = new Map<number, Sum | undefined>();
    for (let count = 0, address = pc; count < LONGEST_EPILOGUE; count++) {
      const step = this.step(address, read);
      if (!step?.effects || step.effects.some(({ kind }) => kind === 'store')) return undefined;
      for (const effect of step.effects) {
        if (effect.kind === 'load' && isPreserved(effect.register))
          loaded.set(effect.register, values.of(effect.base, effect.offset));
        values.apply(effect);
      }
      address += BigInt(step.length);
      if (step.flow !== 'return') continue;
      const cfa = values.of(sp);
      const saved = [...loaded].flatMap(([register, at]) =>
        cfa && at?.base === cfa.base ? [[register, at.offset - cfa.offset] as const] : [],
      );
      return cfa && saved.length === loaded.size
        ? unwindRow(cfa.base, cfa.offset, saved, returnAddress)
        : undefined;
    }
    return undefined;
  }
}
