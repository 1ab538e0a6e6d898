import { orUndefined } from '../../support/errors.ts';
import type { Module, UnwindRow } from '../../symbols/model.ts';
import { countLeading } from '../../symbols/search.ts';
import { range, unwindRow } from '../common/frames.ts';
import { bits, signExtend } from '../common/instructions.ts';
import { registersIn } from './prologue.ts';
import { D0, LR, PC, SP } from './registers.ts';

/* .ARM.exidx, as Arm's Exception Handling ABI defines it. */

const CANNOT_UNWIND = 1;
const FINISH = 0xb0;

/** The unwinding opcodes of the function that holds an address. */
function opcodesAt(module: Module, address: bigint): number[] | undefined {
  const index = module.sections.find(({ name }) => name === '.ARM.exidx');
  if (!index) return undefined;
  const word = (at: bigint): number => Buffer.concat([module.readMemory(at, 4)], 4).readUInt32LE();
  const follow = (at: bigint): bigint => at + BigInt(signExtend(word(at), 31));
  const entryAt = (number: number): bigint => index.start + BigInt(number * 8);
  const before = countLeading(
    Number(index.end - index.start) >> 3,
    (number) => (follow(entryAt(number)) & ~1n) <= address,
  );
  const slot = entryAt(before - 1) + 4n;
  if (before === 0 || word(slot) === CANNOT_UNWIND) return undefined;
  let at = word(slot) >>> 31 ? slot : follow(slot);
  // After the address of a personality routine, the GNU ones have a count and opcodes.
  const isCompact = word(at) >>> 31 === 1;
  if (!isCompact) at += 4n;
  const header = isCompact && bits(word(at), 27, 24) !== 0 ? 2 : 1;
  const more = isCompact ? (header === 2 ? bits(word(at), 23, 16) : 0) : bits(word(at), 31, 24);
  const bytes = range(0, more).flatMap((number) =>
    [...module.readMemory(at + BigInt(number * 4), 4)].reverse(),
  );
  return bytes.slice(header);
}

function run(opcodes: number[]): UnwindRow | undefined {
  let [base, offset] = [SP, 0];
  const saved = new Map<number, number>();
  const next = (): number => opcodes.shift() ?? 0;
  const pop = (registers: readonly number[], size = 4): void => {
    for (const register of registers) saved.set(register, (offset += size) - size);
  };
  const popDoubles = (first: number, more: number): void => pop(range(D0 + first, D0 + first + more), 8);
  while (opcodes.length > 0 && opcodes[0] !== FINISH) {
    const code = next();
    if (code < 0x80) offset += (((code & 0x3f) << 2) + 4) * (code & 0x40 ? -1 : 1);
    else if (code < 0x90) {
      const mask = ((code & 15) << 8) | next();
      if (mask === 0) return undefined;
      pop(registersIn(mask << 4));
    } else if (code < 0xa0 && saved.size === 0) [base, offset] = [code & 15, 0];
    else if (code >> 4 === 0xa) pop([...range(4, 4 + (code & 7)), ...(code & 8 ? [LR] : [])]);
    else if (code === 0xb1) pop(registersIn(next() & 15));
    else if (code === 0xb2) {
      offset += 0x204;
      for (let scale = 4, byte = 0x80; byte & 0x80; scale *= 128) offset += ((byte = next()) & 0x7f) * scale;
    } else if (code === 0xc8 || code === 0xc9) {
      const operand = next();
      popDoubles((code === 0xc8 ? 16 : 0) + (operand >> 4), operand & 15);
    } else if (code >> 3 === 0x1a) popDoubles(8, code & 7);
    else return undefined;
  }
  if (!Number.isSafeInteger(offset)) return undefined;
  return unwindRow(
    base,
    offset,
    [...saved].map(([register, at]) => [register, at - offset]),
    saved.has(PC) ? PC : LR,
  );
}

export function indexedRow(module: Module | undefined, address: bigint): UnwindRow | undefined {
  const opcodes = module && orUndefined(() => opcodesAt(module, address));
  return opcodes && run(opcodes);
}
