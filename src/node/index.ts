export type { ReplaceStreamOptions, SplitStreamOptions } from '../common/stream-options';
export { countFile, searchFile, searchFileLines } from './files';
export type { FileLineOptions, FileOptions, PathLike } from './options';
export { createReplaceStream } from './replace-stream';
export { createSplitStream } from './split-stream';
