// A pattern with a folding. To the jobs it is a pattern like any other; inside it has another, of the folded needles as bytes.
import { BARRIER } from '../../assembly/layout';
import { wrongType } from '../common/checks';
import { assertNeedleSize } from '../common/limits';
import type { Batch } from '../common/matches';
import { type CheckedCompileOptions, type CheckedSearchOptions, checkCompileOptions } from '../common/options';
import type { Sequence } from '../common/text';
import type { Plan } from '../pattern/plan';
import { CompiledPattern, type Needles, type ReadRange, wordContextOf } from '../scan/pattern';
import type { Scan, ScanSetup } from '../scan/scan';
import { FoldedMessageSearch } from './folded-message';
import { FoldedScan, type FoldedSearch } from './folded-scan';
import { firstNeededOf } from './restart';
import type { FoldRules } from './rules';
import { foldWhole } from './stage';

/** Takes the place of a needle of which nothing is left. Folded text never has this byte. */
const NOTHING_LEFT = BARRIER - 1;

export class FoldedPattern extends CompiledPattern implements FoldedSearch {
  /** It finds every occurrence of the folded needles. Which of them count is for the OffsetMap to say. */
  readonly folded: CompiledPattern;
  isAscii = true;
  private readonly message: FoldedMessageSearch;

  constructor(
    private readonly written: CompiledPattern,
    readonly rules: FoldRules,
  ) {
    super(written.needles, written.options, written.isSet);
    const options = checkCompileOptions({ backend: written.options.backend });
    this.folded = written.derive(options, (needles, name) => this.eachFolded(needles, name));
    this.message = new FoldedMessageSearch(this.folded, rules, this.options);
    this.isSerial = true;
  }

  get reach(): number {
    return this.folded.contextOf(false);
  }

  createScan(options: CheckedSearchOptions, setup: ScanSetup = {}): Scan {
    return new FoldedScan(this, options, setup);
  }

  plan(_forStrings: boolean, overlapping: boolean, align: number): Plan {
    return this.folded.plan(false, overlapping, align);
  }

  override searchMessage(text: Sequence, options: CheckedSearchOptions): Batch | undefined {
    const found = this.message.run(text, options);
    return this.folded.exceptions && found?.length !== 0 ? undefined : found;
  }

  override contextOf(): number {
    return wordContextOf(this.options);
  }

  /** Any amount of text may be looked past, so no distance is sure to be enough. */
  override rangeNeeded({ start }: CheckedSearchOptions, read: ReadRange): { from: number; to: number } {
    return { from: firstNeededOf(this.rules, read, this.options.encoding, start, this.reach), to: Infinity };
  }

  /** Each line is searched by itself, so no match crosses a line feed. */
  holdsLineFeed(): boolean {
    return false;
  }

  get isAllStrings(): boolean {
    return true;
  }

  /** A needle that the encoding cannot hold may fold to one that it can. */
  assertEncodable(): void {}

  derive(
    options: CheckedCompileOptions,
    change?: (needles: Needles, name: string) => Iterable<Sequence>,
  ): CompiledPattern {
    return new FoldedPattern(this.written.derive(options, change), this.rules);
  }

  private *eachFolded(needles: Needles, name: string): Generator<Uint8Array, void> {
    for (let index = 0; index < needles.length; index++) {
      const needle = needles.at(index);
      if (typeof needle !== 'string')
        throw wrongType(
          this.isSet ? `${name}[${index}]` : name,
          'a string with a folding, which compares characters',
          needle,
        );
      const bytes = foldWhole(this.rules, needle, this.options.backend);
      this.isAscii &&= bytes.every((byte) => byte < 0x80);
      if (!this.isSet) assertNeedleSize(bytes.length, name, 'compile');
      yield bytes.length > 0 ? bytes : Uint8Array.of(NOTHING_LEFT);
    }
  }
}
