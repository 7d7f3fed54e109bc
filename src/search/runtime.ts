import { backend } from '../engine/choose';
import { allocateResident } from '../engine/wasm/allocations';
import { prepareCore } from '../engine/wasm/core';
import { wrongType, wrongValue } from './errors';
import { forgetRecentNeedles } from './one-shot';

export { backend };

const MAX_ALLOCATION = 2 ** 31;

/**
 * Zeroed bytes that are searched without a copy, as are their subarrays. Like a pooled Buffer, they are a view into a
 * larger `buffer`. Where Wasm cannot run they are an ordinary array.
 * @example const bytes = allocate(1 << 20);
 * @throws {RangeError} past 2 GiB.
 */
export function allocate(byteLength: number): Uint8Array {
  if (typeof byteLength !== 'number') throw wrongType('byteLength', 'a number', byteLength);
  if (!Number.isInteger(byteLength) || byteLength < 0 || byteLength > MAX_ALLOCATION) {
    throw wrongValue('byteLength', 'an integer from 0 to 2 GiB', byteLength);
  }
  return allocateResident(byteLength) ?? new Uint8Array(byteLength);
}

/**
 * Prepares the core ahead of the first search, and resolves with what `'auto'` will run on. It is needed only on hosts
 * that forbid compiling at the call; where they forbid compiling from bytes at all, pass a `WebAssembly.Module` of
 * `kmp-wasm/core.wasm`.
 * @example await init(); // 'wasm'
 * @throws {TypeError} if `module` is not a WebAssembly.Module; a RangeError if it is another one.
 */
export async function init(module?: object): Promise<'wasm' | 'js'> {
  await prepareCore(module);
  forgetRecentNeedles();
  return backend();
}
