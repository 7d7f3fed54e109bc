// A pattern of several needles. It is apart from pattern.ts so that bundlers can leave the automaton out where no set is used.

import { encode } from '../common/encoding';
import { createHeldText } from '../common/held-text';
import type { CheckedCompileOptions } from '../common/options';
import { NO_BYTES } from '../common/text';
import { setKernel } from '../engine/kernels';
import { failureLinksOf } from '../engine/set/automaton';
import { buildAutomaton } from '../engine/set/build-automaton';
import type { EncodedSet } from '../engine/types';
import { assertNeedlesFit, type EncodedNeedles, encodeNeedles, type Needles } from './encode-needles';
import { CompiledPattern } from './pattern';
import { byteAlignOf, type Plan } from './plan';

/** A set needs a separate automaton for each kind of haystack, `overlapping` and `align`. This many are kept. */
const MAX_PLANS = 4;

export abstract class SetPattern extends CompiledPattern {
  private readonly plans: { forStrings: boolean; findsAll: boolean; align: number; plan: Plan }[] = [];

  constructor(needles: Needles, options: CheckedCompileOptions) {
    assertNeedlesFit(needles, options.encoding, 'needles', 'compileSet');
    super(needles, options, true);
  }

  override plan(forStrings: boolean, overlapping: boolean, align: number): Plan {
    if (this.needles.length === 1) return this.needlePlan(forStrings);
    // Whole words are picked from all occurrences, since one that is rejected must not hide another.
    const findsAll = overlapping || this.options.wholeWord;
    for (const known of this.plans) {
      if (known.forStrings === forStrings && known.findsAll === findsAll && known.align === align) return known.plan;
    }
    const plan = planSet(this.needles, forStrings, this.options, findsAll, align);
    if (this.plans.push({ forStrings, findsAll, align, plan }) > MAX_PLANS) this.plans.shift();
    return plan;
  }

  protected abstract override withOptions(options: CheckedCompileOptions): SetPattern;
}

/** A closure made inside `planSet` would keep all of that function's large variables alive. */
function constant<Value>(value: Value): () => Value {
  return () => value;
}

export function encodeSet(
  needles: Needles,
  forStrings: boolean,
  options: CheckedCompileOptions,
): EncodedNeedles & EncodedSet {
  const bounds = new Uint32Array(needles.length + 1);
  const encoded = encodeNeedles(needles, forStrings, options, (encoding) => {
    const joined = createHeldText(NO_BYTES);
    let count = 0;
    for (const needle of needles) {
      const bytes = encode(needle, encoding, 'needle');
      joined.append(bytes, 0, bytes.length);
      bounds[++count] = joined.length;
    }
    return { bytes: joined.take(joined.length) as Uint8Array, bounds };
  });
  return { ...encoded, bounds };
}

function planSet(
  needles: Needles,
  forStrings: boolean,
  options: CheckedCompileOptions,
  overlapping: boolean,
  align: number,
): Plan {
  const set = encodeSet(needles, forStrings, options);
  const { bounds, shift, unitBytes } = set;
  const lengths = bounds.subarray(1).map((end, needle) => (end - bounds[needle]) >> shift);
  const longest = lengths.reduce((most, length) => Math.max(most, length), 0);
  const byteAlign = byteAlignOf(set, align);
  const built = buildAutomaton(set, overlapping, byteAlign);
  const kernel = setKernel(set, built, byteAlign, options.backend);
  // Only whole words give partial matches up. Other sets are spared the memory for this copy.
  const createFallbacks = constant(options.wholeWord ? failureLinksOf(built.automaton) : new Int32Array(0));
  return { kernel, shift, unitBytes, lengths, longest, createFallbacks, links: built.links, strategy: undefined };
}
