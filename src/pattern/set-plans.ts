// The plans of a set, and the tables behind them, each made when it is first needed.

import { type Encoding, unitBytesOf } from '../common/encoding';
import { NativeBuffer } from '../common/node-buffer';
import { type CheckedCompileOptions, hasOwnWords } from '../common/options';
import { SetKernel, SetTables } from '../engine/set/set-kernel';
import type { EncodedSet, SetSearch } from '../engine/types';
import { coreEncodingOf, type SharedFilter, WasmFilter } from '../engine/wasm/set-filter';
import { encodeAsciiSet, encodeSet, encodingForStrings } from './encode-needles';
import { FewNeedles } from './few-needles';
import type { NeedleList } from './needle-list';
import { byteAlignOf, type SetPlan } from './plan';
import type { Strategy } from './strategy';

/** A set's plan for bytes, in a form that can be sent to a worker without a copy of anything large. */
export interface SharedPlan extends SharedFilter {
  readonly search: SetSearch;
  readonly lengths: Uint32Array;
  readonly unitBytes: number;
}

/** A plan is kept for this many kinds of search. */
const MAX_PLANS = 6;

function lengthsOf({ bounds, shift }: EncodedSet): Uint32Array {
  const lengths = new Uint32Array(bounds.length - 1);
  for (let needle = 0; needle < lengths.length; needle++)
    lengths[needle] = (bounds[needle + 1] - bounds[needle]) >> shift;
  return lengths;
}

function planOf(tables: SetTables, search: SetSearch, unitBytes: number, strategies?: () => Strategy): SetPlan {
  const { shift } = search;
  const { lengths, set } = tables;
  const kernel = new SetKernel(tables, search);
  return {
    kind: 'set',
    kernel,
    shift,
    unitBytes,
    lengths,
    longest: set.longest >> shift,
    createStrategy: () => strategies?.(),
    partialLengthOf: (state) => kernel.links.partialLengthOf(state),
    leadsOn: (state, next) => kernel.links.leadsOn(state, next),
    failOf: (state) => kernel.links.failOf(state),
  };
}

export class SetPlans {
  private forStrings: SetTables | undefined;
  private forBytes: SetTables | undefined;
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
    const tables = this.tablesFor(forStrings, encoding, shift);
    const search = {
      encoding: coreEncodingOf(encoding, forStrings),
      shift,
      overlapping,
      align: byteAlignOf({ shift, unitBytes }, align),
      isWholeWord: this.coreJudgesWords,
    };
    const mayUseRegExp = forStrings && !NativeBuffer && !overlapping && align === 1 && options.backend !== 'wasm';
    const createStrategy = mayUseRegExp
      ? FewNeedles.strategiesFor(this.needles, options.ignoreCase, tables.filter !== undefined)
      : undefined;
    const plan = planOf(tables, search, unitBytes, createStrategy);
    if (this.plans.push({ forStrings, overlapping, align, plan }) > MAX_PLANS) this.plans.shift();
    return plan;
  }

  /** Throws if the encoding of bytes cannot hold a needle. */
  assertEncodable(): void {
    if (!this.needles.isAscii) encodeSet(this.needles, this.options.encoding, 0, this.options.ignoreCase);
  }

  private get coreJudgesWords(): boolean {
    return this.options.wholeWord && !hasOwnWords(this.options);
  }

  private encodingForStrings(): Encoding {
    const { needles } = this;
    return needles.isAscii
      ? 'latin1'
      : encodingForStrings(needles.isAllStrings ? needles.strings : undefined, this.options.ignoreCase);
  }

  private tablesFor(forStrings: boolean, encoding: Encoding, shift: number): SetTables {
    const { needles } = this;
    const { ignoreCase, backend } = this.options;
    const isPlain = needles.isAscii && unitBytesOf(encoding) === 1;
    // ASCII needles are the same bytes in a string as in UTF-8, so one set of tables serves both.
    const kind = forStrings || isPlain ? 'forStrings' : 'forBytes';
    if (this[kind]) return this[kind];
    const set = isPlain ? encodeAsciiSet(needles, ignoreCase) : encodeSet(needles, encoding, shift, ignoreCase);
    const filter = backend === 'js' ? undefined : WasmFilter.of(set, this.coreJudgesWords);
    this[kind] = new SetTables(set, lengthsOf(set), filter, backend);
    return this[kind];
  }
}

/** Undefined if the plan has no filter, or that cannot be shared. */
export function sharePlan({ kernel: { tables, search }, unitBytes }: SetPlan): SharedPlan | undefined {
  const shared = tables.filter?.share();
  if (!shared) return undefined;
  if (!(tables.lengths.buffer instanceof SharedArrayBuffer)) {
    const lengths = new Uint32Array(new SharedArrayBuffer(tables.lengths.byteLength));
    lengths.set(tables.lengths);
    tables.lengths = lengths;
  }
  return { ...shared, search, lengths: tables.lengths, unitBytes };
}

/** In a worker. `earlier` is a plan that it has adopted of the same set, whose automata go on growing. */
export function adoptPlan(
  { memory, set, search, lengths, unitBytes }: SharedPlan,
  earlier: SetPlan | undefined,
): SetPlan {
  const tables = earlier?.kernel.tables ?? new SetTables(set, lengths, new WasmFilter(set, search.isWholeWord), 'auto');
  tables.filter?.join(memory);
  return planOf(tables, search, unitBytes);
}
