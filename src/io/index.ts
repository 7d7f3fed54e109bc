// Reading and searching files, pipes and large arrays in Node. `kmp-wasm/node` and the command are both built on this.

export { searchInputLines } from './search-lines';
export { type Progress, searchInput } from './search-matches';
export { BOMS, bomOf, type MarkedEncoding } from './sources/bom';
export type { ChunkSource, Input } from './sources/input';
export { MemorySource } from './sources/memory-source';
export { openInput } from './sources/open-input';
export { StreamInput } from './sources/stream-input';
