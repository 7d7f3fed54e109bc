// A pattern of several needles. It is apart from pattern.ts so that bundlers can leave the automaton out where no set is used.

import { assertWithinNeedleLimit } from '../common/checks';
import { wrongType } from '../common/errors';
import type { CheckedCompileOptions } from '../common/options';
import { concat, copyOf, type Text, toText } from '../common/text';
import { setKernel } from '../engine/kernels';
import { failureLinksOf } from '../engine/set/automaton';
import { buildAutomaton } from '../engine/set/build-automaton';
import { encodeNeedles } from './encode-needles';
import { CompiledPattern } from './pattern';
import { byteAlignOf, type Plan } from './plan';

/** A set needs a separate automaton for each kind of haystack, `overlapping` and `align`. This many are kept. */
const MAX_PLANS = 4;

export class SetPattern extends CompiledPattern {
  private readonly plans: { forStrings: boolean; findsAll: boolean; align: number; plan: Plan }[] = [];

  constructor(needles: readonly Text[], options: CheckedCompileOptions) {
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

  protected override withOptions(options: CheckedCompileOptions): CompiledPattern {
    return new SetPattern(this.needles, options);
  }
}

/** A closure made inside `planSet` would keep all of that function's large variables alive. */
function constant<Value>(value: Value): () => Value {
  return () => value;
}

function planSet(
  needles: readonly Text[],
  forStrings: boolean,
  options: CheckedCompileOptions,
  overlapping: boolean,
  align: number,
): Plan {
  const { encoded, shift, folding, unitBytes } = encodeNeedles(needles, forStrings, options);
  const bounds = new Uint32Array(encoded.length + 1);
  const lengths = new Uint32Array(encoded.length);
  let longest = 0;
  encoded.forEach((bytes, needle) => {
    bounds[needle + 1] = bounds[needle] + bytes.length;
    lengths[needle] = bytes.length >> shift;
    longest = Math.max(longest, lengths[needle]);
  });
  const set = { bytes: concat(encoded, Uint8Array), bounds, shift, folding };
  const byteAlign = byteAlignOf({ shift, unitBytes }, align);
  const built = buildAutomaton(set, overlapping, byteAlign);
  const { automaton, links } = built;
  const kernel = setKernel(set, built, byteAlign, options.backend);
  // Only whole words give partial matches up. Other sets are spared the memory for this copy.
  const createFallbacks = constant(options.wholeWord ? failureLinksOf(automaton) : new Int32Array(0));
  return { kernel, shift, unitBytes, lengths, longest, createFallbacks, links, strategy: undefined };
}

/** Checks and copies a user's list of needles. */
export function toNeedleList(needles: unknown): Text[] {
  const isList =
    typeof needles === 'object' && needles !== null && Symbol.iterator in needles && !ArrayBuffer.isView(needles);
  if (!isList) throw wrongType('needles', 'an iterable of strings or bytes', needles);
  const list: Text[] = [];
  let units = 0;
  for (const needle of needles as Iterable<unknown>) {
    const text = toText(needle, `needles[${list.length}]`);
    if (text.length === 0) throw new RangeError(`needles[${list.length}] must not be empty`);
    units += text.length;
    assertWithinNeedleLimit(units, 'needles');
    list.push(copyOf(text));
  }
  return list;
}
