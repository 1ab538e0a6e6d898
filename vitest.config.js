import { defineConfig } from 'vitest/config';

export default defineConfig({
  // Tests compile programs and start real debuggers, on machines that may be busy.
  test: { include: ['test/**/*.test.ts'], testTimeout: 120_000, hookTimeout: 120_000 },
});
