// A search with a folding in a short text, such as a chat message or a row of a list. Setting up a scan would take longer.

import { MAX_MESSAGE_UNITS } from '../../assembly/set/layout';
import type { Batch } from '../common/matches';
import { type CheckedCompileOptions, type CheckedSearchOptions, checkWordEdges, hasOwnWords } from '../common/options';
import type { Sequence } from '../common/text';
import type { NeedlePlan } from '../pattern/plan';
import { CharacterReader } from '../scan/characters';
import { isMessage } from '../scan/message';
import type { CompiledPattern } from '../scan/pattern';
import { MatchQueue } from '../scan/select/match-queue';
import { ESC, ESC_BYTE } from './escapes';
import { FoldedMatches } from './folded-matches';
import { OffsetMap } from './offset-map';
import type { FoldRules } from './rules';
import { stageFor } from './stage';

/** After an occurrence that does not count, one needle is sought afresh. That is quick only while it is short. */
const MAX_NEEDLE_BYTES = 256;
const EVERY_OCCURRENCE: CheckedSearchOptions = {
  start: 0,
  end: MAX_MESSAGE_UNITS,
  overlapping: true,
  align: 1,
  limit: Infinity,
};

export class FoldedMessageSearch {
  private readonly matches = new FoldedMatches();
  private queue: MatchQueue | undefined;
  private forStrings: OffsetMap | undefined;
  private forBytes: OffsetMap | undefined;
  /** The core finds whole words far sooner than all occurrences. It misses none unless folding has joined two words. */
  private readonly asWords: CompiledPattern | undefined;

  /** `folded` has the folded needles, and no options that restrict them. */
  constructor(
    private readonly folded: CompiledPattern,
    private readonly rules: FoldRules,
    private readonly options: CheckedCompileOptions,
  ) {
    if (options.wholeWord && !hasOwnWords(options) && folded.needles.length > 1)
      this.asWords = folded.derive({ ...folded.options, ...checkWordEdges({ wholeWord: true }) });
  }

  /** Undefined if the text has to be searched the usual way. */
  run(text: Sequence, { start, end, overlapping, limit }: CheckedSearchOptions): Batch | undefined {
    if (!isMessage(text) || start > 0 || end < text.length) return undefined;
    if (this.rules.options.skipAnsi && (typeof text === 'string' ? text.includes(ESC) : text.includes(ESC_BYTE)))
      return undefined;
    const { matches } = this;
    const map = this.mapFor(text);
    map.text.add(text, 0, true);
    map.beginAt(0);
    map.foldUpTo(text.length);
    matches.length = 0;
    const isShort = map.sourceEnd === text.length && map.windowEnd <= MAX_MESSAGE_UNITS;
    const plan = this.folded.needlePlan(false);
    const isFound = isShort && (plan ? this.findNeedle(plan, map, overlapping, limit) : this.findSet(map, overlapping));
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

  private findNeedle(
    { kernel, longest: length }: NeedlePlan,
    map: OffsetMap,
    overlapping: boolean,
    limit: number,
  ): boolean {
    if (length > MAX_NEEDLE_BYTES) return false;
    for (let from = 0; from + length <= map.windowEnd && this.matches.length < limit; ) {
      const start = kernel.first(map.stage.bytes, from, map.windowEnd);
      if (start < 0) break;
      const end = start + length;
      const counts = map.canStartAt(start) && map.canEndAt(end);
      if (counts) this.matches.add(map.startOf(start), map.endOf(end), 0);
      from = counts && !overlapping ? end : start + 1;
    }
    return true;
  }

  private findSet(map: OffsetMap, overlapping: boolean): boolean {
    const { stage } = map;
    const pattern = (!stage.joinsWords && this.asWords) || this.folded;
    const found = pattern.searchMessage(stage.output, EVERY_OCCURRENCE);
    if (!found) return false;
    if (found.length === 0) return true;
    this.queue ??= new MatchQueue(pattern.plan(false, true, 1).lengths);
    const { queue } = this;
    queue.clear();
    queue.reserve(found.length);
    for (let index = 0; index < found.length; index++) {
      const start = found.startAt(index);
      if (!map.canEndAt(found.endAt(index)) || !map.canStartAt(start)) continue;
      if (overlapping) queue.add(start, found.needleAt(index));
      else queue.addLeftmostLongest(start, found.needleAt(index));
    }
    this.matches.mapBack(queue.release(Infinity, Infinity), map);
    return true;
  }
}
