// The decoders of every WHATWG encoding. They are larger than all the rest, so they are built as a file of their own.

export { normalizeEncoding, TextDecoder } from '@exodus/bytes/encoding.js';
