import type { ReadMemory } from '../architecture.ts';
import { add, type Effect, type FrameModel, load, range, type Step, store } from '../common/frames.ts';
import { bits, fetch, matches } from '../common/instructions.ts';
import type { Modes } from './mode.ts';
import { D0, LR, PC, SP } from './registers.ts';

type Meaning = Omit<Step, 'length'>;

export function registersIn(mask: number): number[] {
  return range(0, 15).filter((register) => mask & (1 << register));
}

export function isWide(halfword: number): boolean {
  return halfword >= 0xe800;
}

function push(registers: readonly number[], size = 4): Meaning {
  return {
    effects: [
      add(SP, SP, -size * registers.length),
      ...registers.map((register, index) => store(register, SP, index * size)),
    ],
  };
}

/** What is popped into the pc is the link register's value. */
function pop(registers: readonly number[], size = 4): Meaning {
  const loads = registers.map((register, index) => load(register === PC ? LR : register, SP, index * size));
  return {
    effects: [...loads, add(SP, SP, size * registers.length)],
    flow: registers.includes(PC) ? 'return' : undefined,
  };
}

const only = (effect: Effect): Meaning => (effect.register === PC ? { flow: 'jump' } : { effects: [effect] });
const RETURN: Meaning = { effects: [], flow: 'return' };
const rotated = (value: number, by: number): number => ((value >>> by) | (value << (32 - by))) >>> 0;

/** The encodings that Arm and wide Thumb instructions have in common. */
function common(word: number): Meaning {
  const first = D0 + bits(word, 22, 22) * 16 + bits(word, 15, 12);
  const doubles = (): number[] => range(first, first + (bits(word, 7, 0) >> 1) - 1);
  if (matches(word, 0xffff0000, 0xe92d0000)) return push(registersIn(word));
  if (matches(word, 0xffff0000, 0xe8bd0000)) return pop(registersIn(word));
  if (matches(word, 0xffbf0f00, 0xed2d0b00)) return push(doubles(), 8);
  return matches(word, 0xffbf0f00, 0xecbd0b00) ? pop(doubles(), 8) : {};
}

function arm(word: number): Meaning {
  const [base, target] = [bits(word, 19, 16), bits(word, 15, 12)];
  const constant = rotated(bits(word, 7, 0), bits(word, 11, 8) * 2);
  if (word === 0xe12fff1e || word === 0xe1a0f00e) return RETURN;
  if (matches(word, 0x0e000000, 0x0a000000) || matches(word, 0x0fffffd0, 0x012fff10))
    return { flow: word >>> 28 >= 14 ? 'jump' : 'branch' };
  if (matches(word, 0xffff0fff, 0xe52d0004)) return push([target]);
  if (matches(word, 0xffff0fff, 0xe49d0004)) return pop([target]);
  if (matches(word, 0xfff00000, 0xe2800000)) return only(add(target, base, constant));
  if (matches(word, 0xfff00000, 0xe2400000)) return only(add(target, base, -constant));
  return matches(word, 0xffff0ff0, 0xe1a00000) ? only(add(target, bits(word, 3, 0), 0)) : common(word);
}

function narrowThumb(word: number): Meaning {
  if (word === 0x4770) return RETURN;
  if (matches(word, 0xff00, 0x4700) || matches(word, 0xf800, 0xe000)) return { flow: 'jump' };
  if (matches(word, 0xf000, 0xd000) || matches(word, 0xf500, 0xb100)) return { flow: 'branch' };
  if (matches(word, 0xfe00, 0xb400)) return push(registersIn((word & 0xff) | (bits(word, 8, 8) << LR)));
  if (matches(word, 0xfe00, 0xbc00)) return pop(registersIn((word & 0xff) | (bits(word, 8, 8) << PC)));
  if (matches(word, 0xff00, 0xb000)) return only(add(SP, SP, bits(word, 6, 0) * (word & 0x80 ? -4 : 4)));
  if (matches(word, 0xf800, 0xa800)) return only(add(bits(word, 10, 8), SP, bits(word, 7, 0) * 4));
  if (matches(word, 0xff00, 0x3700)) return only(add(7, 7, bits(word, 7, 0)));
  return matches(word, 0xff00, 0x4600)
    ? only(add(bits(word, 7, 7) * 8 + bits(word, 2, 0), bits(word, 6, 3), 0))
    : {};
}

function wideThumb(word: number): Meaning {
  const [base, target] = [bits(word, 19, 16), bits(word, 11, 8)];
  const plain = (bits(word, 26, 26) << 11) | (bits(word, 14, 12) << 8) | bits(word, 7, 0);
  const modified =
    plain < 0x400
      ? (plain & 0xff) * [1, 0x10001, 0x1000100, 0x1010101][plain >> 8]
      : rotated(0x80 | (plain & 0x7f), plain >> 7);
  if (matches(word, 0xf8008000, 0xf0008000)) return { flow: word & 0x5000 ? 'jump' : 'branch' };
  if (matches(word, 0xffff0fff, 0xf84d0d04)) return push([bits(word, 15, 12)]);
  if (matches(word, 0xffff0fff, 0xf85d0b04)) return pop([bits(word, 15, 12)]);
  if (matches(word, 0xfbf08000, 0xf1000000)) return only(add(target, base, modified));
  if (matches(word, 0xfbf08000, 0xf1a00000)) return only(add(target, base, -modified));
  if (matches(word, 0xfbf08000, 0xf2000000)) return only(add(target, base, plain));
  return matches(word, 0xfbf08000, 0xf2a00000) ? only(add(target, base, -plain)) : common(word);
}

function decodeThumb(address: bigint, read: ReadMemory): Step {
  const first = fetch(read, address, 2);
  if (!isWide(first)) return { length: 2, ...narrowThumb(first) };
  return { length: 4, ...wideThumb(first * 0x10000 + fetch(read, address + 2n, 2)) };
}

export function frameModel(modes: Modes): FrameModel {
  return {
    sp: SP,
    framePointers: [7, 11],
    returnAddress: LR,
    pushedByCall: 0,
    isPreserved: (register) => (register >= 4 && register <= 11) || register === LR || register >= D0 + 8,
    decode: (address, read) =>
      modes.isThumb(address) ? decodeThumb(address, read) : { length: 4, ...arm(fetch(read, address, 4)) },
  };
}
