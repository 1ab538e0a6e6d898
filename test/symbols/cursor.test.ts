import fc from 'fast-check';
import { expect, test } from 'vitest';
import { integerBytes } from '../../src/support/bytes.ts';
import { Cursor } from '../../src/support/cursor.ts';
import { attempt, FormatError } from '../../src/support/errors.ts';

const SEEDED = { seed: 2, numRuns: 500 };
const over = (bytes, order = 'little') => new Cursor(Uint8Array.from(bytes), order, '.test');

function leb(value, signed) {
  const low = Number(value & 0x7fn);
  const rest = value >> 7n;
  return rest === (signed && low & 0x40 ? -1n : 0n) ? [low] : [low | 0x80, ...leb(rest, signed)];
}

const anyWidth = (signed) =>
  fc
    .tuple(fc.integer({ min: 1, max: 128 }), fc.bigInt())
    .map(([bits, value]) => (signed ? BigInt.asIntN(bits, value) : BigInt.asUintN(bits, value)));

test('reads the examples of the DWARF standard', () => {
  expect(over([0xb9, 0x64]).uleb()).toBe(12857);
  expect(over([0x80, 0x7f]).sleb()).toBe(-128);
  expect(over([0xff, 0x00]).sleb()).toBe(127);
});

test.each([false, true])('LEB128 numbers survive a round trip (signed: %s)', (signed) => {
  const property = fc.property(anyWidth(signed), (value) => {
    const cursor = over(leb(value, signed));
    expect(signed ? cursor.bigSleb() : cursor.bigUleb()).toBe(value);
    expect(cursor.atEnd).toBe(true);
    fc.pre(Number.isSafeInteger(Number(value)));
    expect(signed ? cursor.seek(0).sleb() : cursor.seek(0).uleb()).toBe(Number(value));
  });
  fc.assert(property, SEEDED);
});

test('fixed-size numbers survive a round trip in either byte order', () => {
  const sizes = fc.constantFrom(1, 2, 3, 4, 8, 16);
  const property = fc.property(
    anyWidth(true),
    sizes,
    fc.constantFrom('little', 'big'),
    (value, size, order) => {
      const cursor = over(integerBytes(value, size, order), order);
      expect(cursor.bigUnsigned(size)).toBe(BigInt.asUintN(size * 8, value));
      expect(cursor.seek(0).bigSigned(size)).toBe(BigInt.asIntN(size * 8, value));
      if (size === 2) expect(cursor.seek(0).u16()).toBe(Number(BigInt.asUintN(16, value)));
    },
  );
  fc.assert(property, SEEDED);
});

test('no sequence of reads leaves the bounds', () => {
  const reads = fc.array(fc.constantFrom('u8', 'u16', 'u32', 'uleb', 'sleb', 'bigSleb', 'string'));
  const property = fc.property(fc.uint8Array(), reads, (bytes, names) => {
    const cursor = over([...bytes, 0, 0, 0, 0]).take(bytes.length);
    for (const name of names) attempt(() => cursor[name]());
    expect(cursor.offset).toBeLessThanOrEqual(bytes.length);
  });
  fc.assert(property, SEEDED);
});

test('errors say where the bad byte is', () => {
  expect(() => over([1, 2, 3]).seek(2).u16()).toThrow(
    new FormatError('unexpected end of data at offset 0x2 of .test'),
  );
  expect(() => over([0, 65]).seek(1).string()).toThrow('unterminated string at offset 0x1 of .test');
  expect(() => over(Array(40).fill(0x80)).uleb()).toThrow('overlong number at offset 0x0 of .test');
  expect(() => over([1]).seek(-1).u8()).toThrow(FormatError);
});
