import { padded } from './core';
import { coreForSize } from './kernel';

export function wasmTable(units: Uint8Array | Uint16Array, nextval: boolean): Int32Array | undefined {
  const { length, byteLength, BYTES_PER_ELEMENT: unitBytes } = units;
  const size = padded(byteLength) + (length + 1) * 4;
  const core = coreForSize(size);
  if (!core) return undefined;
  const pattern = core.reserve(size);
  const table = pattern + padded(byteLength);
  core.bytes.set(new Uint8Array(units.buffer, units.byteOffset, byteLength), pattern);
  core.exports.buildNext(pattern, length, unitBytes, table);
  if (nextval) core.exports.refineToNextval(pattern, length, unitBytes, table);
  return core.words.slice(table >> 2, (table >> 2) + length + 1);
}
