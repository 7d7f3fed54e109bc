import { isHighSurrogate } from '../common/text';

/**
 * Turns what is written to a stream into bytes. Node would encode each string on its own, which ruins a character whose two
 * surrogates fall into different chunks. So a first half waits here for its second.
 */
export class ChunkEncoder {
  private halfPair = '';

  encode(chunk: Buffer | string, encoding: BufferEncoding): Buffer {
    if (typeof chunk === 'string' && encoding.toLowerCase().replace('-', '') === 'utf8') {
      const text = this.halfPair + chunk;
      this.halfPair = isHighSurrogate(text.charCodeAt(text.length - 1)) ? text.slice(-1) : '';
      return Buffer.from(this.halfPair ? text.slice(0, -1) : text);
    }
    const bytes = typeof chunk === 'string' ? Buffer.from(chunk, encoding) : chunk;
    const held = bytes.length > 0 ? this.end() : undefined;
    return held ? Buffer.concat([held, bytes]) : bytes;
  }

  /** What stands for a first half that got no second, if there is one. */
  end(): Buffer | undefined {
    const { halfPair } = this;
    this.halfPair = '';
    return halfPair ? Buffer.from(halfPair) : undefined;
  }
}
