/** Reads one entry of an array of 32-bit integers. */
export function entryAt(table: usize, index: i32): i32 {
  return load<i32>(table + (index << 2));
}

/** The address of a table inside a block, from the word of the block that holds its offset. */
export function tableOf(block: usize, word: i32): usize {
  return block + entryAt(block, word);
}
