import type { Text } from '../engine/types';
import { CompiledSet, type SetPlan, toNeedleList } from './compiled-set';
import { wrongType, wrongValue } from './errors';
import { countRest, scanOf } from './find';
import { encodeNeedles } from './needles';
import { type Query, queryOf, type Rules, scannerRulesOf, settingsOf } from './options';
import { assertFewEnough, MANY_RESULTS, MAX_RESULTS } from './results';
import { SetScan } from './set-scan';
import { joinHits, SetStream } from './set-stream';
import { applyEdits, toReplacement } from './splice';
import { toText } from './text';
import type {
  Bytes,
  CompileOptions,
  Haystack,
  MatcherSet,
  ScannerOptions,
  SearchOptions,
  SetHits,
  SetMatch,
  SetScanner,
} from './types';

interface Search {
  readonly plan: SetPlan;
  readonly text: Text;
  readonly query: Query;
}

function matchesOf({ plan, text, query }: Search, isLazy = false): SetScan {
  const matches = new SetScan(plan, query, isLazy);
  matches.scan.feed(text, query.start, query.end, 0, true);
  return matches;
}

function countAll(search: Search): number {
  if (!search.plan.links) return countRest(scanOf(search.plan, search.text, search.query));
  const matches = matchesOf(search);
  let count = 0;
  for (let found = 0; found >= 0; found = matches.next(true)) count += found;
  return count;
}

function findAll(search: Search): SetHits {
  const { query } = search;
  const matches = matchesOf(search);
  const batches: SetHits[] = [];
  let mayOverflow = query.limit > MAX_RESULTS && (query.overlapping || query.end - query.start > MAX_RESULTS);
  let total = 0;
  for (let found = 0; found >= 0; found = matches.next(true)) {
    if (found) batches.push(matches.batch(found));
    total += found;
    if (mayOverflow && total > MANY_RESULTS) {
      assertFewEnough(countAll({ ...search, query: { ...query, limit: MAX_RESULTS + 1 } }));
      mayOverflow = false;
    }
  }
  return joinHits(batches);
}

function* eachMatch(search: Search): IterableIterator<SetMatch> {
  const matches = matchesOf(search, true);
  for (let found = 0; found >= 0; found = matches.next(true)) {
    for (let index = matches.first; index < matches.first + found; index++) {
      const needle = matches.needles[index];
      const start = matches.starts[index];
      yield { needle, start, end: start + search.plan.lengths[needle] };
    }
  }
}

class ChunkedSetSearch implements SetScanner {
  private readonly set: CompiledSet;
  private readonly rules: Rules;
  private stream: SetStream | undefined;

  constructor(set: CompiledSet, rules: Rules) {
    this.set = set;
    this.rules = rules;
  }

  push(chunk: Haystack): SetHits {
    const text = toText(chunk, 'chunk');
    this.stream ??= new SetStream(this.set.planFor(text, this.rules), this.rules);
    return this.stream.push(text);
  }

  end(): SetHits {
    const hits = this.stream?.end() ?? joinHits([]);
    this.stream = undefined;
    return hits;
  }
}

class SetMatcher implements MatcherSet {
  private readonly set: CompiledSet;

  constructor(set: CompiledSet) {
    this.set = set;
  }

  includes(haystack: Haystack, options?: SearchOptions): boolean {
    const { plan, text, query } = this.search(haystack, options);
    return countRest(scanOf(plan, text, { ...query, limit: Math.min(query.limit, 1) })) > 0;
  }

  count(haystack: Haystack, options?: SearchOptions): number {
    return countAll(this.search(haystack, options));
  }

  countEach(haystack: Haystack, options?: SearchOptions): Float64Array {
    const search = this.search(haystack, options);
    if (!search.plan.links) return Float64Array.of(countAll(search));
    const counts = new Float64Array(search.plan.lengths.length);
    const matches = matchesOf(search);
    for (let found = 0; found >= 0; found = matches.next(true)) {
      for (let index = matches.first; index < matches.first + found; index++) counts[matches.needles[index]]++;
    }
    return counts;
  }

  findAll(haystack: Haystack, options?: SearchOptions): SetHits {
    return findAll(this.search(haystack, options));
  }

  matches(haystack: Haystack, options?: SearchOptions): IterableIterator<SetMatch> {
    return eachMatch(this.search(haystack, options));
  }

  replaceAll(haystack: string, replacements: readonly string[]): string;
  replaceAll(haystack: Bytes, replacements: readonly (string | Bytes)[]): Uint8Array;
  replaceAll(haystack: Haystack, replacements: readonly (string | Bytes)[]): Text {
    const search = this.search(haystack, undefined);
    const { lengths } = search.plan;
    if (!Array.isArray(replacements)) throw wrongType('replacements', 'an array', replacements);
    if (replacements.length !== lengths.length) {
      throw wrongValue('replacements.length', `${lengths.length}, one for each needle`, replacements.length);
    }
    const inserted = Array.from(replacements, (each) => toReplacement(each, search.text, this.set.settings.encoding));
    const { starts, needles } = findAll(search);
    return applyEdits(search.text, {
      starts,
      lengthAt: (index) => lengths[needles[index]],
      replacementAt: (index) => inserted[needles[index]],
    });
  }

  scanner(options?: ScannerOptions): SetScanner {
    return new ChunkedSetSearch(this.set, scannerRulesOf(options, this.set.settings));
  }

  private search(haystack: Haystack, options: SearchOptions | undefined): Search {
    const text = toText(haystack, 'haystack');
    const query = queryOf(options, text.length, this.set.settings);
    return { plan: this.set.planFor(text, query), text, query };
  }
}

/**
 * Prepares many needles for searching in one pass.
 * @example compileSet(['he', 'she', 'hers']).count('ushers', { overlapping: true }); // 3
 * @throws {RangeError} for an empty needle, more than 16 MiB in all, or a needle that the given `encoding` cannot hold.
 * @throws {Error} for `backend: 'wasm'` where that cannot run.
 */
export function compileSet(needles: Iterable<string | Bytes>, options?: CompileOptions): MatcherSet {
  const set = new CompiledSet(toNeedleList(needles), settingsOf(options));
  if (options?.encoding) encodeNeedles(set.needles, false, set.settings);
  return new SetMatcher(set);
}
