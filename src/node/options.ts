import { integerOption, wrongType } from '../common/checks';
import type { Options } from '../common/options';
import type { LineStreamOptions } from '../common/stream-options';

/** A file's path, in any form that Node takes. It is spelled out here so that these types need none of Node's. */
export type PathLike = string | Uint8Array | URL;

/** The options of a search of a file or of a large array. Offsets count bytes from its start. */
export interface FileOptions extends Options, Pick<LineStreamOptions, 'gunzip'> {
  /** Stops the search, closes the file, and makes the call fail with the signal's reason. */
  signal?: AbortSignal;
  /**
   * The most threads to spread a large input over, the calling one included. The results are always those of one thread.
   * @defaultValue the machine's cores, up to 8
   */
  threads?: number;
  /**
   * Called as the search goes on.
   * @param done The bytes searched so far.
   * @param total The bytes between `start` and `end`, or undefined for a pipe.
   */
  onProgress?(done: number, total: number | undefined): void;
}

/** The options of `searchFileLines`. */
export interface FileLineOptions extends LineStreamOptions, Pick<FileOptions, 'threads'> {}

export function checkPath(path: unknown): PathLike {
  if (typeof path !== 'string' && !(path instanceof Uint8Array) && !(path instanceof URL)) {
    throw wrongType('path', 'a string, a Buffer or a URL', path);
  }
  return path;
}

export function threadsOption(threads: unknown): number | undefined {
  return threads === undefined ? undefined : integerOption(threads, 'threads', 1, 1);
}

export function progressOption(onProgress: unknown): FileOptions['onProgress'] {
  if (onProgress !== undefined && typeof onProgress !== 'function')
    throw wrongType('onProgress', 'a function', onProgress);
  return onProgress as FileOptions['onProgress'];
}
