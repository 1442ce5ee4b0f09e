import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    globalSetup: ['test/support/build-once.ts'],
    setupFiles: ['test/support/throwaway-home.ts'],
    // The default leaves one core idle, which on two cores is half of them.
    maxWorkers: '100%',
    // Many tests start real processes, which a busy machine can slow a great deal.
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
