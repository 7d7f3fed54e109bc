import { appendFileSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** Writes the bytes over and over into a file of this size, and removes it when `use` is done with it. */
export async function withFileOf(bytes, size, use) {
  const folder = mkdtempSync(join(tmpdir(), 'kmp-wasm-'));
  const path = join(folder, 'text');
  try {
    for (let written = 0; written < size; written += bytes.length)
      appendFileSync(path, bytes.subarray(0, size - written));
    return await use(path);
  } finally {
    rmSync(folder, { recursive: true });
  }
}
