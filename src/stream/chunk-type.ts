import type { Bytes } from '../common/text';

// biome-ignore lint/suspicious/noExplicitAny: programs that never say what their chunks are must keep compiling
export type UnknownChunk = any;

/** What comes out of a transform stream for what goes in: strings for strings, and a Uint8Array for any bytes. */
export type OutputChunk<Input> = unknown extends Input
  ? UnknownChunk
  : [Input] extends [string]
    ? string
    : [Input] extends [Bytes]
      ? ReturnType<Uint8Array['slice']>
      : UnknownChunk;
