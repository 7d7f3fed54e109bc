// The plans of a set, and the tables behind them, each made when it is first needed.

import { type Encoding, unitBytesOf } from '../common/encoding';
import type { CheckedCompileOptions } from '../common/options';
import { SetKernel, type SetSearch } from '../engine/set/set-kernel';
import { adoptTables, OwnTables, type SetTables, type SharedTables, shareTables } from '../engine/set/set-tables';
import type { EncodedSet } from '../engine/types';
import { coreEncodingOf } from '../engine/wasm/set-filter';
import { encodeAsciiSet, encodeSet, encodingForStrings } from './encode-needles';
import type { NeedleList } from './needle-list';
import { byteAlignOf, type SetPlan } from './plan';

/** A set's plan for bytes, in a form that can be sent to a worker without a copy of anything large. */
export interface SharedPlan {
  readonly tables: SharedTables;
  readonly search: SetSearch;
  readonly lengths: Uint32Array;
  readonly unitBytes: number;
}

/** A set in one encoding. Plans that differ in `overlapping` or `align` share it. */
interface Prepared {
  readonly tables: SetTables;
  readonly lengths: Uint32Array;
}

/** A plan is kept for this many kinds of search. */
const MAX_PLANS = 6;

function lengthsOf({ bounds, shift }: EncodedSet): Uint32Array {
  const lengths = new Uint32Array(bounds.length - 1);
  for (let needle = 0; needle < lengths.length; needle++)
    lengths[needle] = (bounds[needle + 1] - bounds[needle]) >> shift;
  return lengths;
}

function prepare(encode: () => EncodedSet, options: CheckedCompileOptions): Prepared {
  const set = encode();
  return { tables: new OwnTables(set, options, encode), lengths: lengthsOf(set) };
}

function planOf(tables: SetTables, search: SetSearch, lengths: Uint32Array, unitBytes: number): SetPlan {
  const { shift } = search;
  return {
    kind: 'set',
    kernel: new SetKernel(tables, search),
    shift,
    unitBytes,
    lengths,
    longest: tables.longest >> shift,
  };
}

export class SetPlans {
  private forStrings: Prepared | undefined;
  private forBytes: Prepared | undefined;
  private readonly plans: { forStrings: boolean; overlapping: boolean; align: number; plan: SetPlan }[] = [];

  constructor(
    private readonly needles: NeedleList,
    private readonly options: CheckedCompileOptions,
  ) {}

  plan(forStrings: boolean, overlapping: boolean, align: number): SetPlan {
    for (const known of this.plans) {
      if (known.forStrings === forStrings && known.overlapping === overlapping && known.align === align)
        return known.plan;
    }
    const { options } = this;
    const encoding = forStrings ? this.encodingForStrings() : options.encoding;
    const unitBytes = unitBytesOf(encoding);
    const shift = forStrings ? unitBytes - 1 : 0;
    const { tables, lengths } = this.prepared(forStrings, encoding, shift);
    const search = {
      encoding: coreEncodingOf(encoding, forStrings),
      shift,
      overlapping,
      align: byteAlignOf({ shift, unitBytes }, align),
      isWholeWord: options.wholeWord,
    };
    const plan = planOf(tables, search, lengths, unitBytes);
    if (this.plans.push({ forStrings, overlapping, align, plan }) > MAX_PLANS) this.plans.shift();
    return plan;
  }

  /** Throws if the encoding of bytes cannot hold a needle. */
  assertEncodable(): void {
    if (!this.needles.isAscii) encodeSet(this.needles, this.options.encoding, 0, this.options.ignoreCase);
  }

  private encodingForStrings(): Encoding {
    const { needles } = this;
    return needles.isAscii
      ? 'latin1'
      : encodingForStrings(needles.isAllStrings ? needles.strings : undefined, this.options.ignoreCase);
  }

  private prepared(forStrings: boolean, encoding: Encoding, shift: number): Prepared {
    const { needles, options } = this;
    const isPlain = needles.isAscii && unitBytesOf(encoding) === 1;
    const encode = (): EncodedSet =>
      isPlain ? encodeAsciiSet(needles, options.ignoreCase) : encodeSet(needles, encoding, shift, options.ignoreCase);
    // ASCII needles are the same bytes in a string as in UTF-8, so one set of tables serves both.
    if (forStrings || isPlain) {
      this.forStrings ??= prepare(encode, options);
      return this.forStrings;
    }
    this.forBytes ??= prepare(encode, options);
    return this.forBytes;
  }
}

const sharedLengths = new WeakMap<SetTables, Uint32Array>();

/** Undefined if the plan's tables cannot be shared. */
export function sharePlan({ kernel, unitBytes, ...plan }: SetPlan): SharedPlan | undefined {
  const { search } = kernel;
  if (!kernel.tables.filter) kernel.automaton();
  const tables = shareTables(kernel.tables, search.overlapping, search.align);
  if (!tables) return undefined;
  let lengths = sharedLengths.get(kernel.tables);
  if (!lengths) {
    lengths = new Uint32Array(new SharedArrayBuffer(plan.lengths.length * 4));
    lengths.set(plan.lengths);
    sharedLengths.set(kernel.tables, lengths);
  }
  return { tables, search, lengths, unitBytes };
}

export function adoptPlan({ tables, search, lengths, unitBytes }: SharedPlan): SetPlan {
  return planOf(adoptTables(tables), search, lengths, unitBytes);
}
