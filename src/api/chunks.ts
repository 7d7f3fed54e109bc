// Scanners and replacers: searches to which users push chunks themselves.

import { booleanOption, integerOption, optionsOf } from '../common/checks';
import type { MatchArrays } from '../common/matches';
import { assertCompiledWith, between, type CheckedSearchOptions, type Options } from '../common/options';
import { type Haystack, type Sequence, toText } from '../common/text';
import { ReplaceJob } from '../scan/edit/replace';
import { type CheckedReplacement, checkReplacement, copyOfReplacement } from '../scan/edit/replacement';
import type { CompiledPattern } from '../scan/pattern';
import type { Scan } from '../scan/scan';

/** Implements both Scanner and SetScanner. They differ only in the form of their matches. */
export class PatternScanner<Matches extends MatchArrays> {
  private scan: Scan;

  constructor(
    private readonly pattern: CompiledPattern,
    private readonly options: CheckedSearchOptions,
  ) {
    this.scan = pattern.createScan(options);
  }

  get position(): number {
    return this.scan.position;
  }

  get settled(): number {
    return this.scan.settled;
  }

  push(chunk: Haystack): Matches {
    return this.scan.feed(toText(chunk, 'chunk')).collect() as Matches;
  }

  end(chunk?: Haystack): Matches {
    if (chunk !== undefined) this.scan.feed(toText(chunk, 'chunk'));
    const matches = this.scan.end().collect() as Matches;
    this.reset();
    return matches;
  }

  reset(): void {
    this.scan = this.pattern.createScan(this.options);
  }
}

/** Implements Replacer, and is what the replacing streams are built on. */
export class PatternReplacer {
  private readonly options: CheckedSearchOptions;
  private readonly replacement: CheckedReplacement;
  private job: ReplaceJob | undefined;
  private isStrings: boolean;
  /** True while a chunk is being replaced, and so for good if the replacement function has thrown. */
  private isInterrupted = false;

  constructor(
    private readonly pattern: CompiledPattern,
    replacement: unknown,
    options: Options | undefined,
  ) {
    const given = optionsOf(options);
    const overlapping = booleanOption(given.overlapping, 'overlapping');
    assertCompiledWith(given, pattern.options);
    this.options = { ...between(0, Infinity), overlapping, limit: integerOption(given.limit, 'limit', 0, Infinity) };
    this.replacement = copyOfReplacement(checkReplacement(replacement, pattern, overlapping));
    this.isStrings = !ArrayBuffer.isView(pattern.first) && !ArrayBuffer.isView(this.replacement);
  }

  push(chunk: Haystack): Sequence {
    return this.replace(toText(chunk, 'chunk'), false);
  }

  end(chunk?: Haystack): Sequence {
    const nothing = this.isStrings ? '' : new Uint8Array(0);
    if (chunk !== undefined || this.job)
      return this.replace(chunk === undefined ? nothing : toText(chunk, 'chunk'), true);
    this.assertIntact();
    return nothing;
  }

  private replace(text: Sequence, isLast: boolean): Sequence {
    this.assertIntact();
    const job = this.job ?? new ReplaceJob(this.pattern, this.options, this.replacement, typeof text === 'string');
    job.feed(text, isLast);
    this.job = isLast ? undefined : job;
    this.isStrings = typeof text === 'string';
    this.isInterrupted = true;
    const result = job.replace();
    this.isInterrupted = false;
    return result;
  }

  /** Going on after half a chunk could let the rest of a match through unreplaced. */
  private assertIntact(): void {
    if (this.isInterrupted) {
      throw new Error('a replacer cannot be used from its own replacement function, or after that has failed');
    }
  }
}
