import { wrongType, wrongValue } from '../common/errors';
import type { Backend } from '../common/options';
import { backend } from '../engine/backend';
import { allocateInCore } from '../engine/wasm/allocations';
import { prepareCore } from '../engine/wasm/core';
import { forgetRecentNeedles } from './recent-needles';

export { backend };

const MAX_ALLOCATION = 2 ** 31;

/**
 * Makes bytes that are searched faster, because they lie in WebAssembly memory and need not be copied there. The same
 * holds for their subarrays. Where Wasm cannot run they are an ordinary array.
 * @param byteLength From 0 to 2 GiB.
 * @returns Zeroed bytes. Like a pooled Buffer they are a view into a larger `buffer`, so mind their `byteOffset`.
 * @throws {RangeError} for a length that is out of range.
 * @example const bytes = allocate(size); readSync(fd, bytes); count(bytes, 'ERROR');
 */
export function allocate(byteLength: number): Uint8Array {
  if (typeof byteLength !== 'number') throw wrongType('byteLength', 'a number', byteLength);
  if (!Number.isInteger(byteLength) || byteLength < 0 || byteLength > MAX_ALLOCATION) {
    throw wrongValue('byteLength', 'an integer from 0 to 2 GiB', byteLength);
  }
  return allocateInCore(byteLength) ?? new Uint8Array(byteLength);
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
