// The pattern of a set, with its exceptions.

import type { Batch } from '../common/matches';
import {
  type CheckedCompileOptions,
  type CheckedSearchOptions,
  checkCompileOptions,
  hasOwnWords,
  judgesWords,
} from '../common/options';
import type { Bytes, Sequence } from '../common/text';
import { NeedleList } from '../pattern/needle-list';
import { type NeedlePlan, NeedlePlans, type Plan, type SetPlan } from '../pattern/plan';
import { SetPlans } from '../pattern/set-plans';
import { DirectScan, type Scannable } from './direct-scan';
import { isMessage, MessageSearch } from './message';
import { CompiledPattern, type Needles, type Searchable, staged, wordContextOf } from './pattern';
import type { Scan, ScanSetup } from './scan';
import { Exceptions } from './select/exceptions';
import { selectorForSet } from './select/set-selectors';

class SetPattern extends CompiledPattern implements Scannable {
  readonly selectorFor = selectorForSet;
  /** A set of one needle is searched as that needle is. */
  private readonly plans: SetPlans | NeedlePlans;
  private readonly message = new MessageSearch();
  /** The core knows nothing of exceptions or of other rules for words than its own, so it finds more than they leave. */
  private readonly coreFindsTooMuch: boolean;

  constructor(
    private readonly list: NeedleList,
    options: CheckedCompileOptions,
    private readonly excepted?: SetPattern,
  ) {
    super(list, options, true, excepted);
    list.assertFits(options.encoding);
    this.plans = list.length === 1 ? new NeedlePlans(this.first as Sequence, options) : new SetPlans(list, options);
    this.isSerial = excepted !== undefined;
    this.coreFindsTooMuch = excepted !== undefined || hasOwnWords(options);
  }

  createScan(options: CheckedSearchOptions, setup?: ScanSetup): Scan {
    return new DirectScan(this, options, setup);
  }

  /** An exception counts even if it reaches past `start` or `end`. */
  findExceptions(
    forStrings: boolean,
    range: CheckedSearchOptions,
    { position, boundaries }: ScanSetup,
  ): Exceptions | undefined {
    const { excepted } = this;
    if (!excepted) return undefined;
    const { longest } = excepted.plan(forStrings, true, 1);
    // A stage sets the range only once it has come to it.
    const start = boundaries ? 0 : Math.max(position ?? 0, range.start - longest);
    const end = boundaries ? Infinity : range.end + longest;
    const options = { start, end, overlapping: true, align: 1, limit: Infinity };
    return new Exceptions(
      new DirectScan(excepted, options, { position, boundaries, onlyLongest: true, isLazy: true }),
      longest,
    );
  }

  plan(forStrings: boolean, overlapping: boolean, align: number): Plan {
    // Whole words are picked from all occurrences, since one that is rejected must not hide another.
    return this.plans.plan(forStrings, overlapping || judgesWords(this.options), align);
  }

  override needlePlan(forStrings: boolean): NeedlePlan | undefined {
    return this.plans instanceof NeedlePlans ? this.plans.plan(forStrings) : undefined;
  }

  override searchMessage(text: Sequence, options: CheckedSearchOptions): Batch | undefined {
    if (!isMessage(text)) return undefined;
    const { message } = this;
    // The core sees all of a message, so it can pick the whole words by itself.
    const plan = this.plans.plan(typeof text === 'string', options.overlapping, options.align);
    if (plan.kind !== 'set' || !message.run(plan, text, options)) return undefined;
    return this.coreFindsTooMuch && message.length > 0 ? undefined : message;
  }

  holdsLineFeed(): boolean {
    return this.list.holdsLineFeed || this.excepted?.holdsLineFeed() === true;
  }

  get isAllStrings(): boolean {
    return this.list.isAllStrings && this.excepted?.isAllStrings !== false;
  }

  assertEncodable(): void {
    this.plans.assertEncodable();
    this.excepted?.assertEncodable();
  }

  derive(
    options: CheckedCompileOptions,
    change?: (needles: Needles, name: string) => Iterable<Sequence>,
    name = 'needles',
  ): SetPattern {
    const list = change ? new NeedleList(change(this.list, name)) : this.list;
    return new SetPattern(list, options, this.excepted?.derive(options, change, 'exceptions'));
  }
}

export function setPattern(
  needles: NeedleList,
  options: CheckedCompileOptions,
  exceptions?: NeedleList,
): CompiledPattern {
  return staged(new SetPattern(needles, options, exceptions?.length ? new SetPattern(exceptions, options) : undefined));
}

/** For the page's finder, which only scans. With `compileSet` it would bundle the code for lines and replacing too. */
export function patternOfBytes(needles: readonly Bytes[]): CompiledPattern {
  return new SetPattern(new NeedleList(needles), checkCompileOptions(undefined));
}

/** In a worker: a set of which it has only the one plan, which another thread has built. */
export function searchableOf(plan: SetPlan, options: CheckedCompileOptions): Searchable {
  const set = { options, isSet: true, plan: (): Plan => plan, selectorFor: selectorForSet };
  return {
    ...set,
    createScan: (range, setup) => new DirectScan(set, range, setup),
    contextOf: () => wordContextOf(options),
    // Lines are searched in parts only if that is so.
    holdsLineFeed: () => false,
  };
}
