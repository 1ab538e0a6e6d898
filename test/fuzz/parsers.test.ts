import { expect, test } from 'vitest';
import { fuzzParsers } from './parsers.js';

test('damaged input causes no hang, exhaustion or internal error', { timeout: 300_000 }, async () => {
  let total = 0;
  for await (const { target, inputs, commands, answered, faults } of fuzzParsers({ inputs: 1000 })) {
    expect(faults, target).toEqual([]);
    // Input that is all refused at the door would test little.
    expect(answered, target).toBeGreaterThanOrEqual(commands / 20);
    total += inputs;
  }
  expect(total).toBe(1000);
});
