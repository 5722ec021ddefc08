import { defineConfig } from 'vitest/config';
import { summaryReporter } from './build/test-summary.ts';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    maxWorkers: 2,
    // Many tests start a compiler or a simulator, on a machine that may be busy.
    testTimeout: 120_000,
    hookTimeout: 120_000,
    reporters: ['default', summaryReporter],
  },
});
