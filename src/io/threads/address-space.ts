// Under a low `ulimit -v`, a worker that cannot reserve its heap does not fail: it aborts the whole process. So the limit
// is looked up before one is started.

import { builtin } from '../builtins';

/** A worker reserves about 10 GiB for each of its Wasm memories, and up to 1 GiB for itself. */
const MIN_ADDRESS_SPACE = 2 ** 38;

interface Report {
  readonly userLimits: Readonly<Record<string, { readonly soft: number | 'unlimited' } | undefined>>;
}

function limitFromProc(): string | undefined {
  const line = builtin('node:fs').readFileSync('/proc/self/limits', 'latin1').split('Max address space')[1];
  return line.trim().split(' ')[0];
}

/** This takes some milliseconds, but needs no permission. Whichever name the field has, it counts bytes. */
function limitFromReport(): number | string | undefined {
  const { userLimits } = (process.report as NodeJS.ProcessReport).getReport() as unknown as Report;
  return (userLimits.virtual_memory_bytes ?? userLimits.virtual_memory_kbytes)?.soft;
}

/** Where the limit cannot be found out, the answer is no. Only Linux enforces one. */
export function hasRoomForWorkers(): boolean {
  if (process.platform !== 'linux') return true;
  for (const findLimit of [limitFromProc, limitFromReport]) {
    try {
      const limit = findLimit();
      return limit === 'unlimited' || Number(limit) >= MIN_ADDRESS_SPACE;
    } catch {
      // The permission model, or a sandbox without /proc, can refuse either way.
    }
  }
  return false;
}
