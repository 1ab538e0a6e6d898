import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Debugger } from '../../src/control/debugger.ts';
import { evaluateText } from '../../src/expr/parse.ts';
import { DebuggerError } from '../../src/support/errors.ts';
import { formatMagnitude } from '../../src/support/float/digits.ts';
import { realFromNumber, realToNumber } from '../../src/support/float/encoding.ts';
import * as reals from '../../src/support/float/real.ts';
import { InterruptFlag } from '../../src/support/interrupt.ts';

const seeded = { seed: 20, numRuns: 500 };
const context = new Debugger(new InterruptFlag()).context();

const TYPES = [
  'signed char',
  'unsigned char',
  'short',
  'unsigned short',
  'int',
  'unsigned',
  'long',
  'unsigned long',
];
const constant = fc
  .tuple(fc.constantFrom(...TYPES), fc.bigInt(0n, 2n ** 64n - 1n))
  .map(([type, value]) => `(${type}) ${value}ul`);

/** Divisors and shift counts are kept to what C defines. Signed overflow wraps, by -fwrapv. */
const { expression } = fc.letrec((tie) => ({
  expression: fc.oneof(
    { maxDepth: 4 },
    constant,
    fc
      .tuple(
        tie('expression'),
        fc.constantFrom(...'+ - * & | ^ < > <= >= == != && ||'.split(' ')),
        tie('expression'),
      )
      .map((parts) => parts.join(' ')),
    fc
      .tuple(tie('expression'), fc.constantFrom('/', '%', '<<', '>>'), fc.integer({ min: 1, max: 31 }))
      .map((parts) => `((${parts[0]}) ${parts[1]} ${parts[2]})`),
    fc
      .tuple(fc.constantFrom('-', '~', '!', ...TYPES.map((type) => `(${type})`)), tie('expression'))
      .map(([operator, inner]) => `${operator} (${inner})`),
  ),
}));

test('integer expressions have the value and size that the C compiler gives them', () => {
  const samples = fc.sample(expression, seeded);
  const folder = mkdtempSync(join(tmpdir(), 'gander-'));
  try {
    const lines = samples.map((text) => `printf("%lu %zu\\n", (unsigned long) (${text}), sizeof (${text}));`);
    writeFileSync(join(folder, 'oracle.c'), `#include <stdio.h>\nint main(void) {\n${lines.join('\n')}\n}\n`);
    execFileSync('gcc', ['-w', '-fwrapv', 'oracle.c', '-o', 'oracle'], { cwd: folder });
    const wanted = execFileSync(join(folder, 'oracle'), { encoding: 'utf8' }).trim().split('\n');
    const values = samples.map((text) => evaluateText(text, context));
    expect(values.map((value) => `${BigInt.asUintN(64, value.toInteger())} ${value.size}`)).toEqual(wanted);
  } finally {
    rmSync(folder, { recursive: true });
  }
});

test('exact arithmetic, rounded to a double, agrees with the hardware', () => {
  const operations = [
    [reals.add, (a, b) => a + b],
    [reals.subtract, (a, b) => a - b],
    [reals.multiply, (a, b) => a * b],
    [reals.divide, (a, b) => a / b],
  ];
  fc.assert(
    fc.property(fc.double(), fc.double(), fc.constantFrom(...operations), (a, b, [exact, hardware]) => {
      expect(realToNumber(exact(realFromNumber(a), realFromNumber(b)))).toBe(hardware(a, b));
    }),
    seeded,
  );
});

test('a printed double reads back as itself', () => {
  fc.assert(
    fc.property(fc.double({ min: 0, noNaN: true, noDefaultInfinity: true }), (number) => {
      const text = formatMagnitude(realFromNumber(number), 'g', 17);
      expect(Number(text)).toBe(number);
      expect(realToNumber(evaluateText(/[.e]/.test(text) ? text : `${text}.`, context).toReal())).toBe(
        number,
      );
    }),
    seeded,
  );
});

test('any string of tokens gives a value or a plain error', () => {
  const token = fc.constantFrom(
    ...`1 2.5 0 'a' "s" $x $ int char unsigned struct sizeof x ( ) [ ] { } * & - + / , . -> ? : = @ :: ++ << ! \\ '`.split(
      ' ',
    ),
  );
  fc.assert(
    fc.property(fc.array(token, { maxLength: 8 }), (tokens) => {
      try {
        expect(evaluateText(tokens.join(' '), context).type).toBeDefined();
      } catch (error) {
        expect(error).toBeInstanceOf(DebuggerError);
      }
    }),
    { ...seeded, numRuns: 5000 },
  );
});
