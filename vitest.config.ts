import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

/** The core with its assertions on: see assembly/bounds.ts. */
const CHECKED_CORE = fileURLToPath(new URL('build/checked.ts', import.meta.url));

const inNode = { setupFiles: 'test/support/seed.ts', testTimeout: 180_000 };

export default defineConfig({
  test: {
    // By default one core is left idle, which on a small machine is half of them.
    maxWorkers: '100%',
    projects: [
      {
        test: {
          ...inNode,
          name: 'quick',
          include: ['test/**/*.test.ts'],
          exclude: ['test/{checked,dom,slow,package}/**'],
        },
      },
      {
        resolve: { alias: [{ find: /^.*\/generated\/binary$/, replacement: CHECKED_CORE }] },
        test: {
          ...inNode,
          name: 'long',
          include: ['test/{api,checked,pattern,scan,stream,textbook}/*.test.ts', 'test/engine/allocations.test.ts'],
          testTimeout: 600_000,
          env: { TEST_EFFORT: '10' },
        },
      },
      ...['chromium', 'firefox', 'webkit'].map((name) => ({
        test: {
          name,
          include: ['test/dom/*.test.ts'],
          testTimeout: 120_000,
          hookTimeout: 120_000,
          env: { TEST_BROWSER: name },
        },
      })),
      { test: { name: 'slow', include: ['test/slow/*.test.ts'], testTimeout: 600_000, fileParallelism: false } },
      {
        test: {
          name: 'package',
          include: ['test/package/*.test.ts'],
          testTimeout: 600_000,
          hookTimeout: 600_000,
        },
      },
    ],
  },
});
