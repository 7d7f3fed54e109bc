// A program's tests often replace the timers with mocks that never fire. A search must end all the same.

import { builtin } from './builtins';

const { clearTimeout, setTimeout } = builtin('node:timers');

/** Copies from when this module was loaded, which is usually before any mock is set up. */
export const startTimer: typeof setTimeout = setTimeout;
export const stopTimer: typeof clearTimeout = clearTimeout;

/** In milliseconds. `performance.now` would do as well, but its first use loads several modules. */
export function now(): number {
  return process.uptime() * 1000;
}

export function sleep(milliseconds: number): Promise<void> {
  return new Promise((resolve) => startTimer(resolve, milliseconds));
}
