import type { UnwindRow } from '../../symbols/model.ts';
import type { LiveFrame, ReadMemory } from '../architecture.ts';
import {
  add,
  type Effect,
  type FrameModel,
  load,
  range,
  savedInTurn,
  type Step,
  store,
  unwindRow,
  ZERO,
} from '../common/frames.ts';
import { bits, codeIs, fetch, matches, signExtend } from '../common/instructions.ts';
import { CPSR, FP, LR, PC, SP, V0 } from './registers.ts';

/** A load or store of 64-bit registers, which may move its base before or after. */
function transfer(word: number, numbers: readonly number[], offset: number, indexing: number): Effect[] {
  const [base, isAfter] = [bits(word, 9, 5), indexing === 1];
  const access = bits(word, 22, 22) ? load : store;
  const first = bits(word, 26, 26) ? V0 : 0;
  const accesses = numbers.flatMap((number, index) =>
    first + number === SP ? [] : access(first + number, base, (isAfter ? 0 : offset) + index * 8),
  );
  return indexing & 1 ? [...accesses, add(base, base, offset)] : accesses;
}

function effectsOf(word: number): Effect[] | undefined {
  const [target, base] = [bits(word, 4, 0), bits(word, 9, 5)];
  const sign = bits(word, 30, 30) ? -1 : 1;
  if (matches(word, 0xbf800000, 0x91000000))
    return [add(target, base, sign * bits(word, 21, 10) * (bits(word, 22, 22) ? 4096 : 1))];
  if (matches(word, 0xbfe0fc00, 0x8b206000))
    return [{ kind: 'sum', register: target, base, other: bits(word, 20, 16), sign }];
  if (matches(word, 0x7fc00000, 0x52800000) && target !== SP)
    return [add(target, ZERO, bits(word, 20, 5) * (bits(word, 21, 21) ? 65536 : 1))];
  if (matches(word, 0xfe000000, 0xa8000000) || matches(word, 0xfe000000, 0x6c000000))
    return transfer(
      word,
      [target, bits(word, 14, 10)],
      signExtend(bits(word, 21, 15), 7) * 8,
      bits(word, 24, 23),
    );
  if (matches(word, 0xfb800000, 0xf9000000)) return transfer(word, [target], bits(word, 21, 10) * 8, 0);
  if (matches(word, 0xfba00000, 0xf8000000))
    return transfer(word, [target], signExtend(bits(word, 20, 12), 9), bits(word, 11, 10));
  // Hints: nop, bti, and the signing of the return address.
  return matches(word, 0xfffff01f, 0xd503201f) ? [] : undefined;
}

function decode(address: bigint, read: ReadMemory): Step {
  const word = fetch(read, address, 4);
  if (word === 0xd65f03c0 || matches(word, 0xfffffbff, 0xd65f0bff))
    return { length: 4, effects: [], flow: 'return' };
  if (matches(word, 0x7c000000, 0x14000000) || matches(word, 0xfe000000, 0xd6000000))
    return { length: 4, flow: 'jump' };
  if (matches(word, 0x7c000000, 0x34000000) || matches(word, 0xff000000, 0x54000000))
    return { length: 4, flow: 'branch' };
  return { length: 4, effects: effectsOf(word) };
}

export const FRAME_MODEL: FrameModel = {
  sp: SP,
  framePointers: [FP],
  returnAddress: LR,
  pushedByCall: 0,
  isPreserved: (register) =>
    (register >= 19 && register <= LR) || (register >= V0 + 8 && register <= V0 + 15),
  decode,
};

/** mov x8, #139; svc #0 */
const SIGNAL_RETURN = '681180d2010000d4';
/** Past the siginfo, the head of the ucontext, and the fault's address. */
const SAVED_REGISTERS = 128 + 176 + 8;

export function signalRow({ pc, read }: LiveFrame): UnwindRow | undefined {
  if (![pc, pc - 4n].some((start) => codeIs(read, start, SIGNAL_RETURN))) return undefined;
  return unwindRow(SP, 0, savedInTurn([...range(0, PC), CPSR], SAVED_REGISTERS, 8), PC, true);
}
