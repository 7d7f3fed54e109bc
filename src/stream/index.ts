export { replaceStream } from './replace-stream';
export { type StreamOptions, searchStream } from './search-stream';
export type { Source } from './source';
export { splitStream } from './split-stream';
