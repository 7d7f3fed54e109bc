/** Reads one entry of an array of 32-bit integers. */
export function entryAt(table: usize, index: i32): i32 {
  return load<i32>(table + (index << 2));
}
