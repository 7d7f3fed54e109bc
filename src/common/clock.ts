/**
 * Milliseconds, precise enough to time a step of some microseconds. Browsers blur their clocks far too much for that, so
 * there this one stands still. So it does where a test has mocked it.
 */
export function preciseNow(): number {
  const time = (globalThis as { process?: { hrtime?(): [number, number] } }).process?.hrtime?.();
  return time ? time[0] * 1e3 + time[1] / 1e6 : 0;
}
