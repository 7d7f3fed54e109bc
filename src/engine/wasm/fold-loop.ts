// Runs the quick loop of a folding. Its output must outlast the searches in it, so it has an instance of the core to itself.

import { OUT_CONSUMED, OUT_STATE, RECASED, USUAL_ASCII, WINDOW_BYTES } from '../../../assembly/layout';
import type { Encoding } from '../../common/encoding';
import { NativeBuffer } from '../../common/node-buffer';
import type { Sequence } from '../../common/text';
import { FOLDING_HEX } from '../../generated/binary';
import type { FoldLoop, FoldOutput, Stripped } from '../types';
import { registerLasting } from './allocations';
import { commonCore } from './common-core';
import { ARENA_BYTES, type Core, createCore, ENCODINGS } from './core';
import type { FoldingExports } from './exports';
import { type CorePart, definePart, moduleFor } from './module';

const FOLDING_PART: CorePart<FoldingExports> = /* @__PURE__ */ definePart(FOLDING_HEX);
const TABLE_BYTES = USUAL_ASCII + 16;

export class WasmFoldLoop implements FoldLoop {
  readonly bytes: Uint8Array;
  readonly origins: Int32Array;
  private readonly exports: FoldingExports;
  /** The rules that were last used, and where their table was in which epoch of the arena. */
  private rules: object | undefined;
  private epoch = 0;
  private table = 0;
  /** The address of offset 0 of the loaded text. */
  private source = 0;
  private encoding = 0;
  private shift = 0;

  private constructor(private readonly core: Core) {
    const start = core.arenaEnd;
    this.bytes = core.bytes.subarray(start, start + WINDOW_BYTES);
    this.origins = new Int32Array(core.bytes.buffer, start + WINDOW_BYTES, WINDOW_BYTES);
    this.exports = core.exportsOf(FOLDING_PART);
    registerLasting(core, this.bytes);
  }

  static create(): WasmFoldLoop | undefined {
    const core =
      commonCore() && moduleFor(FOLDING_PART, 'ordinary') && createCore('folding', ARENA_BYTES, WINDOW_BYTES * 5);
    return core && new WasmFoldLoop(core);
  }

  load(rules: object, text: Sequence, from: number, to: number, offset: number, encoding: Encoding): void {
    const { core } = this;
    if (rules !== this.rules || core.epoch !== this.epoch) this.table = core.addressOf(rules) ?? this.addTable(rules);
    this.rules = rules;
    this.epoch = core.epoch;
    const isString = typeof text === 'string';
    this.shift = isString ? 1 : 0;
    this.encoding = ENCODINGS[isString ? 'utf16le' : encoding];
    const address = isString
      ? core.loadUtf16(to - from === text.length ? text : text.slice(from, to))
      : core.loadBytes(text, from, to);
    if (!isString && encoding === 'utf16be') this.exports.swapBytes(address, to - from);
    this.source = address - (offset << this.shift);
  }

  run(from: number, to: number, space: number, followsSpace: boolean, output: FoldOutput): number {
    const { core, shift } = this;
    const target = core.arenaEnd;
    output.length = this.exports.foldText(
      this.table,
      this.source,
      from << shift,
      to << shift,
      this.encoding,
      shift,
      target,
      target + WINDOW_BYTES,
      output.length,
      space,
      followsSpace ? 1 : 0,
    );
    output.joinsWords ||= core.output(OUT_STATE) !== 0;
    return core.output(OUT_CONSUMED) >> shift;
  }

  learn(code: number, entry: number): void {
    this.exports.learnEntry(this.table, code, entry);
  }

  strip(piece: Sequence, encoding: Encoding): Stripped | undefined {
    const { core } = this;
    const isString = typeof piece === 'string';
    // Only a Buffer can quickly make a string of the result, and keep its lone surrogates.
    if (isString && !NativeBuffer) return undefined;
    const shift = isString ? 1 : 0;
    const address = isString ? core.loadUtf16(piece) : core.loadBytes(piece, 0, piece.length);
    const size = this.exports.stripEscapes(
      address,
      piece.length << shift,
      ENCODINGS[isString ? 'utf16le' : encoding],
      shift,
    );
    const bytes = core.bytes.subarray(RECASED, RECASED + size);
    return {
      text: isString ? (NativeBuffer?.prototype.ucs2Slice.call(bytes, 0, size) as string) : bytes.slice(),
      gaps: core.hits.subarray(0, core.output(OUT_STATE)),
      consumed: core.output(OUT_CONSUMED) >> shift,
    };
  }

  /** A table that is pushed out of the arena starts empty again. */
  private addTable(rules: object): number {
    const { core } = this;
    const address = core.spaceFor(TABLE_BYTES);
    core.bytes.fill(0, address, address + TABLE_BYTES);
    core.keep(TABLE_BYTES);
    core.track(rules, address);
    return address;
  }
}
