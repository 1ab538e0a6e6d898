import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Debugger } from '../../src/control/debugger.ts';
import { evaluateText } from '../../src/expr/parse.ts';
import { LANGUAGE } from '../../src/expr/settings.ts';
import { attempt } from '../../src/support/errors.ts';
import { InterruptFlag } from '../../src/support/interrupt.ts';

const seeded = { seed: 6, numRuns: 3000 };

function contextIn(language) {
  const debug = new Debugger(new InterruptFlag());
  debug.settings.set(LANGUAGE, language);
  return debug.context();
}

const WORDS = {
  fortran:
    "1 0 2.5 'ab' '' ( ) , : % ** * / // - + = == .lt. .not. .true. $v & @ size( mod( len( kind( cmplx( floor( sum( real (1,2) 'abc'(",
  'modula-2':
    '1 0 2.5 "ab" "" 7C ( ) , [ ] { } .. . ^ * / - + := # IN DIV NOT TRUE NIL $v ABS( INC( INCL( MAX( VAL( HIGH( SIZE( CHAR BITSET {1}',
};

test.each(Object.keys(WORDS))('any text in %s gives a value or a clear error', (language) => {
  const context = contextIn(language);
  const text = fc
    .array(fc.constantFrom(...WORDS[language].split(' ')), { minLength: 1, maxLength: 6 })
    .map((words) => words.join(' '));
  // Any other kind of exception gets past `attempt`, and fails the property.
  fc.assert(
    fc.property(text, (each) => attempt(() => evaluateText(each, context)) !== undefined),
    seeded,
  );
  for (const deep of ['('.repeat(100_000), '-'.repeat(100_000), '1+'.repeat(100_000)])
    expect(() => evaluateText(`${deep}1`, context)).toThrow('nested more than');
});

test('a quotient and its remainder make up the dividend', () => {
  const [fortran, modula] = [contextIn('fortran'), contextIn('modula-2')];
  const number = fc.integer({ min: -1000, max: 1000 });
  fc.assert(
    fc.property(number, number.filter(Boolean), (a, b) => {
      const answer = (text, context) => Number(evaluateText(text, context).toInteger());
      expect(answer(`(${a}) / (${b}) * (${b}) + mod(${a}, ${b})`, fortran)).toBe(a);
      expect(answer(`floor(${a}.0 / (${b})) * (${b}) + modulo(${a}, ${b})`, fortran)).toBe(a);
      expect(answer(`(${a}) DIV (${b}) * (${b}) + (${a}) MOD (${b})`, modula)).toBe(a);
    }),
    { ...seeded, numRuns: 300 },
  );
});
