export type { LineStreamOptions, ReplaceStreamOptions, SplitStreamOptions } from '../common/stream-options';
export type { OutputChunk } from './chunk-type';
export { replaceStream } from './replace-stream';
export { searchLines } from './search-lines';
export { type StreamOptions, searchStream } from './search-stream';
export type { Source } from './source';
export { splitStream } from './split-stream';
