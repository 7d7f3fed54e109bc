// The quick loop of a folding where Wasm does not run.
import { ENTRY_LENGTH_SHIFT, ORIGIN_SHIFT, WINDOW_BYTES } from '../../assembly/layout';
import type { Encoding } from '../common/encoding';
import { ownCopyOf, type Sequence, sliceOf } from '../common/text';
import type { FoldLoop, FoldOutput } from '../engine/types';
import { CharacterReader } from '../scan/characters';

export class JsFoldLoop implements FoldLoop {
  readonly bytes: Uint8Array = new Uint8Array(WINDOW_BYTES);
  readonly origins: Int32Array = new Int32Array(WINDOW_BYTES);
  private readonly tables = new WeakMap<object, Int32Array>();
  private table!: Int32Array;
  private text!: CharacterReader;

  load(rules: object, text: Sequence, from: number, to: number, offset: number, encoding: Encoding): void {
    this.table = this.tables.get(rules) ?? new Int32Array(0x10000);
    this.tables.set(rules, this.table);
    const piece = ownCopyOf(sliceOf(text, from, to));
    this.text = new CharacterReader(typeof text === 'string' ? 'string' : encoding).add(piece, offset);
  }

  run(from: number, _to: number, space: number, followsSpace: boolean, output: FoldOutput): number {
    const { text, table, bytes, origins } = this;
    let { length } = output;
    let at = from;
    for (let dropsSpace = followsSpace; ; ) {
      const code = text.characterAt(at);
      const entry = code >= 0 && code < 0x10000 ? table[code] : 0;
      if (entry === 0) break;
      const size = text.sizeOf(code);
      const isSpace = (entry & 0xff) === space;
      const count = isSpace && dropsSpace ? 0 : (entry >> ENTRY_LENGTH_SHIFT) & 3;
      for (let index = 0; index < count; index++) {
        bytes[length] = entry >> (index * 8);
        origins[length++] = (at << ORIGIN_SHIFT) | size;
      }
      if (count > 0) dropsSpace = isSpace;
      at += size;
    }
    output.length = length;
    // Only the core has a use for knowing that no words are joined.
    output.joinsWords = true;
    return at;
  }

  learn(code: number, entry: number): void {
    this.table[code] = entry;
  }
}
