// The entry point `kmp-wasm/stream`: searching, replacing and splitting in web streams and iterables.

export type { LineStreamOptions, ReplaceStreamOptions, SplitStreamOptions } from '../common/stream-options';
export { type StreamOptions, searchLines, searchStream } from './search';
export type { Source } from './source';
export type { OutputChunk } from './transforms';
export { replaceStream, splitStream } from './transforms';
