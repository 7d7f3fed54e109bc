// The pattern of one needle.

import { encodedLength } from '../common/encoding';
import { assertNeedleSize, MAX_BYTES_PER_UNIT, MAX_NEEDLE_BYTES } from '../common/limits';
import type { CheckedCompileOptions, CheckedSearchOptions } from '../common/options';
import { ownCopyOf, type Sequence } from '../common/text';
import { type NeedlePlan, NeedlePlans } from '../pattern/plan';
import { DirectScan } from './direct-scan';
import { CompiledPattern, type Needles, staged } from './pattern';
import type { Scan, ScanSetup } from './scan';

class NeedlePattern extends CompiledPattern {
  private readonly plans: NeedlePlans;

  constructor(needle: Sequence, options: CheckedCompileOptions) {
    super([ownCopyOf(needle)], options, false);
    this.plans = new NeedlePlans(this.first as Sequence, options);
    this.matchesEverywhere = needle.length === 0;
  }

  createScan(options: CheckedSearchOptions, setup?: ScanSetup): Scan {
    return new DirectScan(this, options, setup);
  }

  plan(forStrings: boolean): NeedlePlan {
    return this.plans.plan(forStrings);
  }

  override needlePlan(forStrings: boolean): NeedlePlan {
    return this.plans.plan(forStrings);
  }

  holdsLineFeed(): boolean {
    const needle = this.first as Sequence;
    return typeof needle === 'string' ? needle.includes('\n') : needle.includes(0x0a);
  }

  get isAllStrings(): boolean {
    return typeof this.first === 'string';
  }

  assertEncodable(): void {
    this.plans.assertEncodable();
  }

  derive(
    options: CheckedCompileOptions,
    change?: (needles: Needles, name: string) => Iterable<Sequence>,
  ): CompiledPattern {
    const [needle] = change?.(this.needles, 'needle') ?? this.needles;
    return new NeedlePattern(needle, options);
  }
}

/** `call` is the function to name if the needle is too long. */
export function needlePattern(needle: Sequence, options: CheckedCompileOptions, call: string): CompiledPattern {
  const { length } = needle;
  assertNeedleSize(length, 'needle', call);
  // Only a string that could be over the limit once encoded is measured.
  if (typeof needle === 'string' && length * MAX_BYTES_PER_UNIT > MAX_NEEDLE_BYTES)
    assertNeedleSize(encodedLength(needle, 0, length, options.encoding), 'needle', call);
  return staged(new NeedlePattern(needle, options));
}
