import type { MatchArrays } from '../common/matches';
import type { CheckedSearchOptions } from '../common/options';
import { type Haystack, toText } from '../common/text';
import type { CompiledPattern } from '../pattern/pattern';
import { Scan } from '../scan/scan';

/** Implements both Scanner and SetScanner. They differ only in the form of their matches. */
export class PatternScanner<Matches extends MatchArrays> {
  private scan: Scan;

  constructor(
    private readonly pattern: CompiledPattern,
    private readonly options: CheckedSearchOptions,
  ) {
    this.scan = new Scan(pattern, options);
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
    this.scan = new Scan(this.pattern, this.options);
  }
}
