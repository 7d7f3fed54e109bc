export { replaceStream } from './replace-stream';
export { searchStream } from './search-stream';
export type { Source } from './source';
export { splitStream } from './split-stream';
