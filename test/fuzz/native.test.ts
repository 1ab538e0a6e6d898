import { expect, test } from 'vitest';
import { fuzzNative, NATIVE_HARNESSES } from './native.js';

test.each(NATIVE_HARNESSES)(
  "fuzzing under the sanitizers finds no fault in the helper's %s",
  { timeout: 300_000 },
  (name) => {
    const { status, stderr } = fuzzNative(name, 5000);
    expect(stderr).toMatch(/number_of_executed_units: 5000/);
    expect(status).toBe(0);
  },
);
