// The entry point `kmp-wasm/node`: files, large arrays on several threads, and Node's streams.

export type { ReplaceStreamOptions, SplitStreamOptions } from '../common/stream-options';
export { countFile, searchFile, searchFileLines } from './files';
export type { FileLineOptions, FileOptions, PathLike } from './options';
export { countParallel, searchParallel } from './parallel';
export { createReplaceStream, createSplitStream } from './transforms';
