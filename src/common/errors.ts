// The errors that a program may want to handle. Each has a `code`, as Node's do, since a message may be reworded.
// docs/search.md lists them.

export type ErrorCode =
  | 'ERR_KMP_MAX_LENGTH'
  | 'ERR_KMP_LIMIT'
  | 'ERR_KMP_NOT_SEEKABLE'
  | 'ERR_KMP_GZIP_DAMAGED'
  | 'ERR_KMP_FILE_CHANGED'
  | 'ERR_KMP_UNSUPPORTED';

/** The property is defined and not assigned, because a DOMException inherits a `code` that can only be read. */
export function withCode<Failure extends Error>(code: ErrorCode, error: Failure): Failure {
  return Object.defineProperty(error, 'code', { value: code, enumerable: true, writable: true, configurable: true });
}

export function hasCode(error: unknown, code: ErrorCode): boolean {
  return (error as { code?: unknown } | undefined)?.code === code;
}

/** For something that is larger than the manual allows. */
export function overLimit(message: string): RangeError {
  return withCode('ERR_KMP_LIMIT', new RangeError(message));
}

/** For something that the host lacks, or forbids. */
export function unsupported(message: string, cause?: unknown): Error {
  return withCode('ERR_KMP_UNSUPPORTED', new Error(message, { cause }));
}

export function fileTruncated(): Error {
  return withCode('ERR_KMP_FILE_CHANGED', new Error('the file was truncated while it was being searched'));
}
