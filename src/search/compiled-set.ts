import { buildAutomaton, type PatternList } from '../engine/build-automaton';
import { assertAvailable } from '../engine/choose';
import { setKernel } from '../engine/kernels';
import type { Text } from '../engine/types';
import { CompiledNeedle } from './compiled-needle';
import { wrongType } from './errors';
import { assertNeedlesFit, assertWithinLimit, encodeNeedles } from './needles';
import type { Rules, Settings } from './options';
import { byteAlignOf, type Plan } from './scan';
import { concat, copyOf, toText } from './text';

export interface SetPlan extends Plan {
  /** Of each needle's matches, in the haystack's units. */
  readonly lengths: Uint32Array;
  /** Absent for a set of one, which runs on that needle's kernel. */
  readonly links?: { readonly openLength: Int32Array; readonly alsoEnding: Int32Array };
}

/** Each kind of haystack, mode and alignment has an automaton of its own. This many are kept. */
const MAX_PLANS = 4;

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
    assertWithinLimit(units, 'needles');
    list.push(copyOf(text));
  }
  return list;
}

/** Needles with their settings. Automata are built as they are first needed. */
export class CompiledSet {
  readonly needles: readonly Text[];
  readonly settings: Settings;
  /** The needle, in a set of one. */
  readonly only: CompiledNeedle | undefined;
  private readonly plans = new Map<string, SetPlan>();

  constructor(needles: readonly Text[], settings: Settings) {
    assertNeedlesFit(needles, settings, 'needles');
    assertAvailable(settings.backend);
    this.needles = needles;
    this.settings = settings;
    this.only = needles.length === 1 ? new CompiledNeedle(needles[0], settings) : undefined;
  }

  planFor(text: Text, rules: Rules): SetPlan {
    const key = `${typeof text} ${rules.overlapping} ${rules.align}`;
    let plan = this.plans.get(key);
    if (!plan) {
      const single = this.only?.planFor(text);
      plan = single
        ? { ...single, lengths: Uint32Array.of(single.length) }
        : this.build(typeof text === 'string', rules);
      if (this.plans.size === MAX_PLANS) this.plans.delete(this.plans.keys().next().value as string);
      this.plans.set(key, plan);
    }
    return plan;
  }

  private build(forStrings: boolean, { overlapping, align }: Rules): SetPlan {
    const { encoded, shift, folding, unitBytes } = encodeNeedles(this.needles, forStrings, this.settings);
    const bounds = new Uint32Array(encoded.length + 1);
    const lengths = new Uint32Array(encoded.length);
    encoded.forEach((bytes, needle) => {
      bounds[needle + 1] = bounds[needle] + bytes.length;
      lengths[needle] = bytes.length >> shift;
    });
    const list: PatternList = { bytes: concat(encoded, Uint8Array), bounds, shift, folding };
    const { automaton, ...links } = buildAutomaton(list, overlapping, byteAlignOf({ shift, unitBytes }, align));
    return { kernel: setKernel(automaton, this.settings.backend), shift, unitBytes, lengths, links };
  }
}
