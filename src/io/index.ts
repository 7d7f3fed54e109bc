// Reading and searching files and pipes in Node. `kmp-wasm/node` and the command are both built on this.

export { BOMS, bomOf, type MarkedEncoding } from './bom';
export type { ChunkSource, Input } from './input';
export { openInput } from './open-input';
export { type Progress, searchInput } from './search-input';
export { searchInputLines } from './search-lines';
export { StreamInput } from './stream-input';
