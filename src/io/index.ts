// Reading and searching files, pipes and large arrays in Node. `kmp-wasm/node` is built on this.

export { searchInputLines } from './search-lines';
export { type Progress, searchInput } from './search-matches';
export type { ChunkSource, Input } from './sources/input';
export { MemorySource } from './sources/memory-source';
export { openInput } from './sources/open-input';
