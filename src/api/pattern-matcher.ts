import { optionsOf } from '../common/checks';
import { wrongValue } from '../common/errors';
import { checkLineOptions, type Line, LineList } from '../common/lines';
import type { MatchArrays, SetMatch } from '../common/matches';
import {
  assertLeftOut,
  checkScannerOptions,
  checkSearchOptions,
  type ScannerOptions,
  type SearchOptions,
} from '../common/options';
import { type Haystack, type Text, toText } from '../common/text';
import type { CompiledPattern } from '../pattern/pattern';
import { ReplaceJob } from '../scan/edit/replace';
import { checkReplacement } from '../scan/edit/replacement';
import { splitWhole } from '../scan/edit/split';
import { countMatches, eachMatch, findAllMatches } from '../scan/find';
import { LineJob } from '../scan/lines/line-job';
import { PatternReplacer } from './replacer';
import { runJob } from './run-job';
import { PatternScanner } from './scanner';
import type { LinesOptions, Replacer, ReplacerOptions } from './types';

/** The methods that Matcher and MatcherSet have in common. The type arguments are their forms of many matches and of one. */
export class PatternMatcher<Matches extends MatchArrays, Match extends number | SetMatch> {
  readonly compiledPattern: CompiledPattern;

  constructor(pattern: CompiledPattern) {
    this.compiledPattern = pattern;
  }

  count(haystack: Haystack, options?: SearchOptions): number {
    return runJob(countMatches, this.compiledPattern, haystack, options);
  }

  findAll(haystack: Haystack, options?: SearchOptions): Matches {
    return runJob(findAllMatches, this.compiledPattern, haystack, options) as Matches;
  }

  matches(haystack: Haystack, options?: SearchOptions): IterableIterator<Match> {
    return runJob(eachMatch, this.compiledPattern, haystack, options) as IterableIterator<Match>;
  }

  scanner(options?: ScannerOptions): PatternScanner<Matches> {
    const pattern = this.compiledPattern.assertNotEmpty();
    return new PatternScanner(pattern, checkScannerOptions(options, pattern.options));
  }

  replaceAll(haystack: string, replacement: unknown, options?: SearchOptions): string;
  replaceAll(haystack: Haystack, replacement: unknown, options?: SearchOptions): Uint8Array;
  replaceAll(haystack: Haystack, replacement: unknown, options?: SearchOptions): Text {
    const pattern = this.compiledPattern.assertNotEmpty();
    const text = toText(haystack, 'haystack');
    const checked = checkSearchOptions(options, text.length, pattern.options);
    const inserted = checkReplacement(replacement, pattern, checked.overlapping);
    return new ReplaceJob(pattern, checked, inserted, typeof text === 'string').feed(text, true).replace();
  }

  replacer<Kind extends Text>(replacement: unknown, options?: ReplacerOptions): Replacer<Kind> {
    assertLeftOut(optionsOf(options), ['start', 'end', 'align', 'limit'], 'a replacer');
    return new PatternReplacer(this.compiledPattern.assertNotEmpty(), replacement, options) as Replacer<Kind>;
  }

  split(haystack: string, options?: SearchOptions): string[];
  split(haystack: Haystack, options?: SearchOptions): Uint8Array[];
  split(haystack: Haystack, options?: SearchOptions): Text[] {
    if (options?.overlapping === true) throw wrongValue('overlapping', 'false when matches are cut out', true);
    return runJob(splitWhole, this.compiledPattern.assertNotEmpty(), haystack, options);
  }

  lines(haystack: Haystack, options?: LinesOptions): IterableIterator<Line> {
    const pattern = this.compiledPattern.assertNotEmpty();
    const text = toText(haystack, 'haystack');
    const lines = new LineList(pattern.options.encoding, checkLineOptions(options, pattern.options).limit);
    return oneByOne(lines.batchesOf(new LineJob(pattern, { maxLength: Infinity }, lines).feed(text, true)));
  }
}

function* oneByOne<Item>(batches: Iterable<Item[]>): IterableIterator<Item> {
  for (const batch of batches) yield* batch;
}
