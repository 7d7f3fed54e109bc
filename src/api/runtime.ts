// The calls that concern the runtime and not a search: `allocate`, `init` and `backend`.

import { booleanOption, wrongType, wrongValue } from '../common/checks';
import { unsupported, withCode } from '../common/errors';
import { TAKES, warnOfIgnoredOptions } from '../common/option-warnings';
import type { Backend } from '../common/options';
import { backend } from '../engine/kernels';
import { allocateInCore } from '../engine/wasm/allocations';
import { prepareCore } from '../engine/wasm/common-core';
import { forgetRecentNeedles } from './one-shot';

export { backend };

const MAX_ALLOCATION = 2 ** 31;
/** Below this size no worker would be used, so shared bytes need no Wasm memory of their own. */
const MIN_SHARED_IN_CORE = 1 << 20;

/** The options of `allocate`. */
export interface AllocateOptions {
  /**
   * Puts the bytes in shared memory, where `countParallel` and `searchParallel` search them in place on every thread.
   * @defaultValue `false`
   */
  shared?: boolean;
}

/**
 * Makes bytes that are searched faster, because they lie in WebAssembly memory and need not be copied there. The same
 * holds for their subarrays. Where Wasm cannot run they are an ordinary array, or a view of a SharedArrayBuffer.
 * @param byteLength From 0 to 2 GiB.
 * @returns Zeroed bytes. Like a pooled Buffer they are a view into a larger `buffer`, so mind their `byteOffset`.
 * @throws {RangeError} for a length that is out of range.
 * @throws {Error} for `shared` where there is no SharedArrayBuffer.
 * @example const bytes = allocate(size); readSync(fd, bytes); count(bytes, 'ERROR');
 */
export function allocate(byteLength: number, options?: AllocateOptions): Uint8Array;
/** Makes bytes that are searched without a copy. This form lets `sizes.map(allocate)` pass its index, which is ignored. */
export function allocate(byteLength: number): Uint8Array;
export function allocate(byteLength: number, options?: AllocateOptions): Uint8Array {
  if (typeof byteLength !== 'number') throw wrongType('byteLength', 'a number', byteLength);
  if (!Number.isInteger(byteLength) || byteLength < 0 || byteLength > MAX_ALLOCATION) {
    const error = wrongValue('byteLength', 'an integer from 0 to 2 GiB for allocate', byteLength);
    throw byteLength > MAX_ALLOCATION ? withCode('ERR_KMP_LIMIT', error) : error;
  }
  warnOfIgnoredOptions(options, TAKES.allocate, 'allocate');
  if (!booleanOption(options?.shared, 'shared')) return allocateInCore(byteLength, false) ?? new Uint8Array(byteLength);
  if (typeof SharedArrayBuffer === 'undefined') {
    throw unsupported('shared needs SharedArrayBuffer, which a page has only if it is cross-origin isolated');
  }
  const inCore = byteLength >= MIN_SHARED_IN_CORE ? allocateInCore(byteLength, true) : undefined;
  return inCore ?? new Uint8Array(new SharedArrayBuffer(byteLength));
}

/**
 * Compiles the WebAssembly core ahead of the first search. That is needed only in runtimes that forbid compiling it
 * synchronously.
 * @param module A `WebAssembly.Module` of `kmp-wasm/core.wasm`, for runtimes such as workerd that forbid compiling from
 *   bytes at all.
 * @returns What searches will run on from now on.
 * @throws {TypeError} if `module` is not a WebAssembly.Module; a RangeError if it is another one.
 * @example await init(); // 'wasm'
 */
export async function init(module?: object): Promise<Backend> {
  await prepareCore(module);
  forgetRecentNeedles();
  return backend();
}
