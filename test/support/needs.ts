import { test } from 'vitest';
import { missingPackages } from './packages.js';

/** `test`, for tests that need some Debian packages. Without them the tests are skipped, which `npm test` reports. */
export function needs(...packages) {
  return test.skipIf(missingPackages(packages).length > 0);
}
