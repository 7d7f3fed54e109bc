// A search with a folding in a short text, such as a chat message or a row of a list. Setting up a scan would take longer.
import { MAX_MESSAGE_UNITS } from '../../assembly/set/layout';
import type { Batch } from '../common/matches';
import { between, type CheckedCompileOptions, type CheckedSearchOptions, hasOwnWords } from '../common/options';
import type { Sequence } from '../common/text';
import type { NeedleKernel } from '../engine/types';
import { CompiledPattern } from '../pattern/pattern';
import { CharacterReader } from '../scan/characters';
import { MessageSearch } from '../scan/message';
import { FoldedMatches } from './folded-matches';
import { OffsetMap } from './offset-map';
import type { FoldRules } from './rules';
import { stageFor } from './stage';

/** After an occurrence that does not count, one needle is sought afresh. That is quick only while it is short. */
const MAX_NEEDLE_BYTES = 256;
const EVERY_OCCURRENCE: CheckedSearchOptions = { ...between(0, MAX_MESSAGE_UNITS), overlapping: true };

export class FoldedMessageSearch {
  private readonly matches = new FoldedMatches();
  private forStrings: OffsetMap | undefined;
  private forBytes: OffsetMap | undefined;
  private readonly anywhere: MessageSearch;
  /** The core finds whole words far sooner than all occurrences. It misses none unless folding has joined two words. */
  private readonly asWords: MessageSearch | undefined;

  /** `folded` has the folded needles, and no options that restrict them. */
  constructor(
    private readonly folded: CompiledPattern,
    private readonly rules: FoldRules,
    private readonly options: CheckedCompileOptions,
  ) {
    this.anywhere = new MessageSearch(folded);
    if (!options.wholeWord || hasOwnWords(options) || !folded.setPlans) return;
    this.asWords = new MessageSearch(
      new CompiledPattern(folded.needles, { ...folded.options, wholeWord: true }, folded.Plans),
    );
  }

  /** Undefined if the text has to be searched the usual way. */
  run(text: Sequence, { start, end, overlapping, limit }: CheckedSearchOptions): Batch | undefined {
    if (text.length > MAX_MESSAGE_UNITS || start > 0 || end < text.length) return undefined;
    const { matches } = this;
    const map = this.mapFor(text);
    map.text.add(text, 0, true);
    map.beginAt(0);
    map.foldUpTo(text.length);
    matches.length = 0;
    const isShort = map.sourceEnd === text.length && map.windowEnd <= MAX_MESSAGE_UNITS;
    const isFound =
      isShort && (this.folded.setPlans ? this.findSet(map, overlapping) : this.findNeedle(map, overlapping, limit));
    map.text.add('', 0);
    matches.length = Math.min(matches.length, limit);
    return isFound ? matches : undefined;
  }

  private mapFor(text: Sequence): OffsetMap {
    const { rules, options } = this;
    const kind = typeof text === 'string' ? 'forStrings' : 'forBytes';
    this[kind] ??= new OffsetMap(
      stageFor(options.backend),
      rules,
      new CharacterReader(kind === 'forStrings' ? 'string' : options.encoding),
      options,
    );
    return this[kind];
  }

  private findNeedle(map: OffsetMap, overlapping: boolean, limit: number): boolean {
    const { kernel, longest: length } = this.folded.needlePlan(false);
    if (length > MAX_NEEDLE_BYTES) return false;
    for (let from = 0; from + length <= map.windowEnd && this.matches.length < limit; ) {
      const start = (kernel as NeedleKernel).first(map.stage.bytes, from, map.windowEnd);
      if (start < 0) break;
      const end = start + length;
      const counts = map.canStartAt(start) && map.canEndAt(end);
      if (counts) this.matches.add(map.startOf(start), map.endOf(end), 0);
      from = counts && !overlapping ? end : start + 1;
    }
    return true;
  }

  private findSet(map: OffsetMap, overlapping: boolean): boolean {
    const { matches } = this;
    const { stage } = map;
    const found = (!stage.joinsWords && this.asWords) || this.anywhere;
    if (!found.run(stage.output, EVERY_OCCURRENCE)) return false;
    for (let index = 0; index < found.length; index++) {
      const start = found.startAt(index);
      const end = found.endAt(index);
      if (!map.canEndAt(end) || !map.canStartAt(start)) continue;
      if (overlapping) matches.add(map.startOf(start), map.endOf(end), found.needleAt(index));
      else matches.addWithoutOverlap(map.startOf(start), map.endOf(end), found.needleAt(index));
    }
    return true;
  }
}
