import type { CheckedCompileOptions } from '../common/options';
import type { Plan } from '../pattern/plan';
import { SetPattern } from '../pattern/set-pattern';
import type { Overlaps, Selector } from './select/selector';
import { LeftmostLongest, Overlapping } from './select/set';

/** A set brings its own selectors to a scan, so that bundlers can leave them out of a program that has no set. */
export class ScannableSet extends SetPattern {
  createSelector(plan: Plan, overlaps: Overlaps): Selector {
    return overlaps === 'none' ? new LeftmostLongest(plan) : new Overlapping(plan, overlaps);
  }

  protected override withOptions(options: CheckedCompileOptions): ScannableSet {
    return new ScannableSet(this.needles, options);
  }
}
