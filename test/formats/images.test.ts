import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { FormatError } from '../../src/support/errors.ts';
import { IMAGE_FORMATS, imageFormatOf, readImage, writeImage } from '../../src/support/images/formats.ts';

const RUNS = { seed: 1, numRuns: 200 };

describe.each(IMAGE_FORMATS)('$title', (format) => {
  const nearBoundary = fc.constantFrom(0xfff0n, 0xfffff0n, 0x1234fffbn);
  const chunks = fc.record({
    address: fc.oneof(nearBoundary, fc.bigInt(0n, (1n << format.addressBits) - 100n)),
    bytes: fc.uint8Array({ minLength: 1, maxLength: 100, size: 'max' }),
  });

  test('reads back what it wrote', () => {
    fc.assert(
      fc.property(chunks, (chunk) => {
        const file = writeImage(format, chunk);
        expect(imageFormatOf(file)).toBe(format);
        const read = readImage(format, 'image', file).map(({ address, bytes }) => ({
          address,
          bytes: Uint8Array.from(bytes),
        }));
        expect(read).toEqual([{ ...chunk }]);
      }),
      RUNS,
    );
  });

  test('refuses a stray character in any place', () => {
    fc.assert(
      fc.property(chunks, fc.nat(), (chunk, place) => {
        const text = Buffer.from(writeImage(format, chunk)).toString();
        const at = place % text.length;
        const damaged = Buffer.from(`${text.slice(0, at)}z${text.slice(at)}`);
        expect(() => readImage(format, 'image', damaged)).toThrow(FormatError);
      }),
      RUNS,
    );
  });
});
