// A pattern with a folding. To the jobs it is a pattern like any other; inside it has another, of the folded needles as bytes.
import { BARRIER } from '../../assembly/layout';
import { wrongType } from '../common/checks';
import type { Encoding } from '../common/encoding';
import { assertNeedleSize } from '../common/limits';
import type { Batch } from '../common/matches';
import { type CheckedSearchOptions, checkCompileOptions } from '../common/options';
import type { Sequence } from '../common/text';
import { NeedleList } from '../pattern/needle-list';
import { CompiledPattern, type Searchable } from '../pattern/pattern';
import type { Staged } from '../scan/direct-scan';
import type { Scan, ScanSetup } from '../scan/scan';
import { FoldedMessageSearch } from './folded-message';
import { FoldedScan, type FoldedSearch } from './folded-scan';
import { firstNeededOf } from './restart';
import type { FoldRules } from './rules';
import { foldWhole } from './stage';

/** Takes the place of a needle of which nothing is left. Folded text never has this byte. */
const NOTHING_LEFT = BARRIER - 1;

function* eachFolded(
  { needles, options, isSet }: CompiledPattern,
  rules: FoldRules,
  name: string,
): Generator<Uint8Array> {
  for (let index = 0; index < needles.length; index++) {
    const needle = needles.at(index);
    if (typeof needle !== 'string')
      throw wrongType(
        isSet ? `${name}[${index}]` : 'needle',
        'a string with a folding, which compares characters',
        needle,
      );
    const bytes = foldWhole(rules, needle, options.backend);
    if (!isSet) assertNeedleSize(bytes.length, 'needle', 'compile');
    yield bytes.length > 0 ? bytes : Uint8Array.of(NOTHING_LEFT);
  }
}

/** It finds every occurrence of the folded bytes. Which of them count is for the OffsetMap to say. */
function foldNeedles(pattern: CompiledPattern, rules: FoldRules, name: string): CompiledPattern {
  const folded = eachFolded(pattern, rules, name);
  const options = checkCompileOptions({ backend: pattern.options.backend });
  return new CompiledPattern(
    pattern.isSet ? new NeedleList(folded) : [folded.next().value.slice()],
    options,
    pattern.Plans,
  );
}

export class FoldedPattern extends CompiledPattern implements Staged, FoldedSearch {
  readonly folded: Searchable;
  private readonly message: FoldedMessageSearch;

  constructor(
    written: CompiledPattern,
    readonly rules: FoldRules,
  ) {
    super(written.needles, written.options, written.Plans, written.exceptions);
    const needles = foldNeedles(written, rules, 'needles');
    const exceptions = written.exceptions && foldNeedles(written.exceptions, rules, 'exceptions');
    this.folded = { options: needles.options, isSet: this.isSet, exceptions, plan: needles.plan.bind(needles) };
    this.message = new FoldedMessageSearch(needles, rules, this.options);
  }

  get reach(): number {
    return this.folded.exceptions?.plan(false, true, 1).longest ?? 0;
  }

  createScan(options: CheckedSearchOptions, setup: ScanSetup): Scan {
    return new FoldedScan(this, options, setup);
  }

  searchMessage(text: Sequence, options: CheckedSearchOptions): Batch | undefined {
    const found = this.message.run(text, options);
    return this.exceptions && found?.length !== 0 ? undefined : found;
  }

  firstNeeded(start: number, read: (from: number, to: number) => Uint8Array): number {
    return firstNeededOf(this.rules, read, this.options.encoding, start, this.reach);
  }

  override inEncoding(encoding: Encoding): CompiledPattern {
    return new FoldedPattern(super.inEncoding(encoding), this.rules);
  }

  /** Each line is searched by itself, so no match crosses a line feed. */
  override holdsLineFeed(): boolean {
    return false;
  }

  /** A needle that the encoding cannot hold may fold to one that it can. */
  override assertEncodable(): void {}
}
