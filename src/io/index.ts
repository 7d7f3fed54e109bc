// Reading and searching files, pipes and large arrays in Node. `kmp-wasm/node` and the command are built on this.

export { builtin } from './builtins';
export { eachLine, lineCountOf, unpackLines } from './parts/packed-lines';
export { type LineProgress, searchInputLines } from './search-lines';
export { type Progress, searchInput } from './search-matches';
export { GunzipInput } from './sources/gunzip';
export { arraySource, type ChunkSource, type Input } from './sources/input';
export { openInput, openStandardInput } from './sources/open-input';
export { now } from './timers';
