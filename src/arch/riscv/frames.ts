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
import { bits, codeIs, fetch, signExtend } from '../common/instructions.ts';
import { F0, FP, PC, RA, SP } from './registers.ts';

type Meaning = Omit<Step, 'length'>;

const OPCODE = {
  load: 0x03,
  loadFloat: 0x07,
  immediate: 0x13,
  immediateWord: 0x1b,
  store: 0x23,
  storeFloat: 0x27,
  register: 0x33,
  lui: 0x37,
  branch: 0x63,
  jalr: 0x67,
  jal: 0x6f,
} as const;
const RETURN: Meaning = { effects: [], flow: 'return' };
const only = (effect: Effect): Meaning => ({ effects: effect.register === 0 ? [] : [effect] });
const source = (register: number): number => (register === 0 ? ZERO : register);

export function lengthAt(address: bigint, read: ReadMemory): number {
  return (fetch(read, address, 2) & 3) === 3 ? 4 : 2;
}

/** An immediate whose bits are scattered: `places` says where those from bit `top` downwards belong. */
function gather(word: number, top: number, places: readonly number[]): number {
  return places.reduce((value, place, index) => value | (bits(word, top - index, top - index) << place), 0);
}

function full(word: number, wordSize: number): Meaning {
  const [opcode, target, kind, base, other] = [
    bits(word, 6, 0),
    bits(word, 11, 7),
    bits(word, 14, 12),
    source(bits(word, 19, 15)),
    bits(word, 24, 20),
  ];
  const [immediate, storeOffset] = [word >> 20, ((word >> 25) << 5) | target];
  const isWhole = 1 << kind === wordSize;
  if (word === 0x8067) return RETURN;
  if (opcode === OPCODE.jal || opcode === OPCODE.jalr) return { flow: 'jump' };
  if (opcode === OPCODE.branch) return { flow: 'branch' };
  if ((opcode === OPCODE.immediate || opcode === OPCODE.immediateWord) && kind === 0)
    return only(add(target, base, immediate));
  if (opcode === OPCODE.lui) return only(add(target, ZERO, word & ~0xfff));
  if (opcode === OPCODE.register && kind === 0 && (bits(word, 31, 25) & ~0x20) === 0)
    return only({
      kind: 'sum',
      register: target,
      base,
      other: source(other),
      sign: bits(word, 30, 30) ? -1 : 1,
    });
  if (opcode === OPCODE.store && isWhole) return only(store(other, base, storeOffset));
  if (opcode === OPCODE.load && isWhole) return only(load(target, base, immediate));
  if (opcode === OPCODE.storeFloat && kind === 3) return only(store(F0 + other, base, storeOffset));
  return opcode === OPCODE.loadFloat && kind === 3 ? only(load(F0 + target, base, immediate)) : {};
}

function compressed(word: number, wordSize: number): Meaning {
  const [form, target, other] = [
    `${bits(word, 1, 0)}.${bits(word, 15, 13)}`,
    bits(word, 11, 7),
    bits(word, 6, 2),
  ];
  const small = signExtend((bits(word, 12, 12) << 5) | other, 6);
  const is64 = wordSize === 8;
  const loadOffset = (isDouble: boolean): number =>
    (bits(word, 12, 12) << 5) | gather(word, 6, [4, 3, ...(isDouble ? [8] : [2]), 7, 6]);
  const storeOffset = (isDouble: boolean): number => gather(word, 12, [5, 4, 3, isDouble ? 8 : 2, 7, 6]);
  if (word === 0x8082) return RETURN;
  if (form === '1.5' || (form === '1.1' && !is64) || (form === '2.4' && other === 0)) return { flow: 'jump' };
  if (form === '1.6' || form === '1.7') return { flow: 'branch' };
  if (form === '0.0') return only(add(8 + bits(word, 4, 2), SP, gather(word, 12, [5, 4, 9, 8, 7, 6, 2, 3])));
  if (form === '1.0' || form === '1.1') return only(add(target, target, small));
  if (form === '1.3' && target !== SP) return only(add(target, ZERO, small << 12));
  if (form === '1.3')
    return only(add(SP, SP, signExtend((bits(word, 12, 12) << 9) | gather(word, 6, [4, 6, 8, 7, 5]), 10)));
  if (form === '2.4')
    return only(
      bits(word, 12, 12)
        ? { kind: 'sum', register: target, base: target, other, sign: 1 }
        : add(target, other, 0),
    );
  if (form === (is64 ? '2.7' : '2.6')) return only(store(other, SP, storeOffset(is64)));
  if (form === (is64 ? '2.3' : '2.2')) return only(load(target, SP, loadOffset(is64)));
  if (form === '2.5') return only(store(F0 + other, SP, storeOffset(true)));
  return form === '2.1' ? only(load(F0 + target, SP, loadOffset(true))) : {};
}

export function frameModel(wordSize: number): FrameModel {
  const preserved = [8, 9, ...range(18, 27)];
  return {
    sp: SP,
    framePointers: [FP],
    returnAddress: RA,
    pushedByCall: 0,
    isPreserved: (register) => register === RA || preserved.includes(register % F0),
    decode(address, read) {
      const length = lengthAt(address, read);
      return { length, ...(length === 4 ? full : compressed)(fetch(read, address, length), wordSize) };
    },
  };
}

/** li a7, 139; ecall */
const SIGNAL_RETURN = '9308b00873000000';

export function signalRow({ pc, read }: LiveFrame, word: number): UnwindRow | undefined {
  if (![pc, pc - 4n].some((start) => codeIs(read, start, SIGNAL_RETURN))) return undefined;
  // Past the siginfo and the head of the ucontext.
  const first = 128 + (word === 8 ? 176 : 160);
  return unwindRow(SP, 0, savedInTurn([PC, ...range(1, 31)], first, word), PC, true);
}
