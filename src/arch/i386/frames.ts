import type { UnwindRow } from '../../symbols/model.ts';
import type { LiveFrame, ReadMemory } from '../architecture.ts';
import {
  add,
  type Effect,
  type FrameModel,
  load,
  savedInTurn,
  type Step,
  store,
  unwindRow,
} from '../common/frames.ts';
import { codeIs, fetch, signExtend } from '../common/instructions.ts';
import { EBP, EIP, ESP } from './registers.ts';

const pop = (register: number): Effect[] => [load(register, ESP, 0), add(ESP, ESP, 4)];

/** The length of any other instruction is not known, so the analysis ends there. */
function decode(address: bigint, read: ReadMemory): Step {
  const first = fetch(read, address, 1);
  if (first >> 3 === 0xa) return { length: 1, effects: [add(ESP, ESP, -4), store(first & 7, ESP, 0)] };
  if (first >> 3 === 0xb) return { length: 1, effects: pop(first & 7) };
  if (first === 0xc9) return { length: 1, effects: [add(ESP, EBP, 0), ...pop(EBP)] };
  if (first === 0xc3 || first === 0xc2)
    return { length: first === 0xc3 ? 1 : 3, effects: pop(EIP), flow: 'return' };
  if (codeIs(read, address, 'f30f1efb')) return { length: 4, effects: [] };
  if (codeIs(read, address, '89e5') || codeIs(read, address, '8bec'))
    return { length: 2, effects: [add(EBP, ESP, 0)] };
  const size = first === 0x83 ? 1 : first === 0x81 ? 4 : 0;
  const sign = size && (codeIs(read, address + 1n, 'ec') ? -1 : Number(codeIs(read, address + 1n, 'c4')));
  if (!sign) return { length: 1, flow: 'jump' };
  return {
    length: 2 + size,
    effects: [add(ESP, ESP, sign * signExtend(fetch(read, address + 2n, size), size * 8))],
  };
}

export const FRAME_MODEL: FrameModel = {
  sp: ESP,
  framePointers: [EBP],
  returnAddress: EIP,
  pushedByCall: 4,
  isPreserved: (register) => register === 3 || register >= EBP,
  decode,
  anonymous: unwindRow(EBP, 8, savedInTurn([EBP, EIP], -8, 4), EIP),
};

/** Places in the code that ends a handler, and how far above the stack pointer the sigcontext then is. */
const SIGNAL_RETURNS: readonly (readonly [code: string, back: bigint, context: number])[] = [
  ['58b877000000cd80', 0n, 4],
  ['58b877000000cd80', 1n, 0],
  ['58b877000000cd80', 6n, 0],
  ['b8ad000000cd80', 0n, 160],
  ['b8ad000000cd80', 5n, 160],
];

export function signalRow({ pc, read }: LiveFrame): UnwindRow | undefined {
  const context = SIGNAL_RETURNS.find(([code, back]) => codeIs(read, pc - back, code))?.[2];
  if (context === undefined) return undefined;
  return unwindRow(
    ESP,
    0,
    [...savedInTurn([7, 6, 5, 4, 3, 2, 1, 0], context + 16, 4), [EIP, context + 56], [9, context + 64]],
    EIP,
    true,
  );
}
