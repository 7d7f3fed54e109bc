import { readFileSync } from 'node:fs';

/** A worker reserves about 10 GiB for each of its Wasm memories, and up to 1 GiB for itself. */
const MIN_ADDRESS_SPACE = 2 ** 38;

/** Under a low `ulimit -v`, a worker that cannot reserve its heap does not fail: it aborts the whole process. */
export function hasRoomForWorkers(): boolean {
  if (process.platform !== 'linux') return true;
  try {
    const line = readFileSync('/proc/self/limits', 'latin1')
      .split('\n')
      .find((each) => each.startsWith('Max address space'));
    return !(Number.parseInt(line?.slice('Max address space'.length) ?? '', 10) < MIN_ADDRESS_SPACE);
  } catch {
    return true;
  }
}
