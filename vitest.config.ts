import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    projects: [
      { test: { name: 'quick', include: ['test/*.test.ts'], testTimeout: 60_000, setupFiles: 'test/support/seed.ts' } },
      { test: { name: 'browser', include: ['test/browser/*.test.ts'], testTimeout: 60_000, hookTimeout: 60_000 } },
      { test: { name: 'slow', include: ['test/slow/*.test.ts'], testTimeout: 600_000, fileParallelism: false } },
      { test: { name: 'package', include: ['test/package/*.test.ts'], testTimeout: 600_000, hookTimeout: 600_000 } },
    ],
  },
});
