import { join } from 'node:path';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  // Tests compile programs and start real debuggers, on machines that may be busy.
  test: {
    include: ['test/**/*.test.ts'],
    // The default leaves a core to vitest's own process, which is half of a small machine.
    maxWorkers: '100%',
    testTimeout: 120_000,
    hookTimeout: 120_000,
    // Nothing is to be written to the real home.
    env: { XDG_CACHE_HOME: join(import.meta.dirname, 'build/cache') },
  },
});
