// A scan with a folding. To a job it is a scan like any other. Inside, it has the text folded a window at a time, gives each
// window to an ordinary scan for the folded needles, and turns that scan's offsets back into those of the original:
//
//   chunk -> Stage (folds it) -> inner scan (finds `strasse`) -> OffsetMap (says where `Straße` is) -> matches
//
// The inner scan sees one long stream of folded bytes, and knows nothing of folding. It only asks the OffsetMap whether a match
// may start or end at an offset.
//
// The invariant: a character is folded only once no later text can change it. So the last character of a chunk waits for the
// next, which may begin with an accent for it. Of the chunks `cafe` and `\u0301!`, the first gives only `caf` to the inner scan.
// The inner scan is still told what that character will begin with, so that a stream holds back no more than it must.

import { FORMAT, MAX_LOOKED_PAST } from '../../assembly/layout';
import { takesMarks } from '../common/character';
import type { Batch } from '../common/matches';
import { type CheckedCompileOptions, type CheckedSearchOptions, judgesWords } from '../common/options';
import { type Sequence, sliceOf } from '../common/text';
import { customKindOf, LONGEST_CHARACTER, WORD_CONTEXT } from '../common/words';
import { CharacterReader, NOT_YET, utf8LengthOf } from '../scan/characters';
import type { Searchable } from '../scan/pattern';
import { Scan, type ScanSetup } from '../scan/scan';
import { EscapeFilter } from './escape-filter';
import { FoldedMatches } from './folded-matches';
import { OffsetMap } from './offset-map';
import { firstNeededOf, restartBefore } from './restart';
import { codePointAt, type FoldRules, LINE_FEED, unitSizeOf } from './rules';
import { CHARACTER_BOUND, type HeldWindow, MAX_WINDOW_UNITS, stageFor } from './stage';

/** What a scan needs of a pattern with a folding. */
export interface FoldedSearch {
  readonly options: CheckedCompileOptions;
  readonly rules: FoldRules;
  /** The needles and exceptions, folded. */
  readonly folded: Searchable;
  /** The longest exception, in folded bytes. */
  readonly reach: number;
  /** Whether the needles and exceptions all fold to ASCII. */
  readonly isAscii: boolean;
}

/** What may be left of one chunk for the next: a character, and what a look for a word passes on its two sides. */
const MAX_LEFT = CHARACTER_BOUND + WORD_CONTEXT * 2 + LONGEST_CHARACTER * 2;

export class FoldedScan extends Scan {
  isDone: boolean;
  private readonly rules: FoldRules;
  /** These two are made when the first chunk has shown which kind of haystack it has. */
  private map!: OffsetMap;
  private inner: Scan | undefined;
  /** Only with `skipAnsi`. It stands between the chunks and the map's text. */
  private escapes: EscapeFilter | undefined;
  /** No match starts before this offset, though the character before it may still be waiting to be folded. */
  private clearUpTo = 0;
  /**
   * The inner scan's options. The user's `start` and `end` are offsets in the original, and where those fall in the folded text
   * is known only when folding comes to them. Until then these two are Infinity.
   */
  private readonly range: { -readonly [Name in keyof CheckedSearchOptions]: CheckedSearchOptions[Name] };
  private readonly matches = new FoldedMatches();
  /** The folded window that the inner scan is in. All scans share one stage, so this has to be put back there before each use. */
  private window: HeldWindow | undefined;
  /** A search that may stop early folds little at first, and more each time. */
  private windowSize: number;

  constructor(
    private readonly search: FoldedSearch,
    options: CheckedSearchOptions,
    setup: ScanSetup,
  ) {
    super(options, setup, search.folded.isSet ? 'foldedSet' : 'needle');
    this.rules = setup.isForLines ? search.rules.forLines : search.rules;
    this.range = { start: Infinity, end: Infinity, overlapping: options.overlapping, align: 1, limit: options.limit };
    this.isDone = options.limit <= 0 || this.position >= options.end;
    this.windowSize = setup.isLazy || options.limit !== Infinity ? CHARACTER_BOUND : MAX_WINDOW_UNITS;
  }

  get frontier(): number {
    if (!this.inner || this.isDone) return this.position;
    if (this.window) this.map.stage.resume(this.window);
    return Math.max(this.clearUpTo, this.map.startOf(this.inner.frontier));
  }

  /** A match that is under way lies in the line that is under way, so a line job need not keep the text that it covers. */
  override get settled(): number {
    return this.inner && this.setup.isForLines && !this.isDone ? this.map.reached : super.settled;
  }

  protected take(chunk: Sequence, origin: number, isLast: boolean): void {
    if (this.escapes) this.escapes.add(chunk);
    else if (this.inner) this.map.text.add(chunk, origin);
    else this.begin(chunk, origin, isLast);
  }

  private begin(chunk: Sequence, origin: number, isLast: boolean): void {
    const { rules, setup } = this;
    const { options, folded, reach } = this.search;
    const { start } = this.options;
    const stage = stageFor(options.backend);
    const text = new CharacterReader(typeof chunk === 'string' ? 'string' : options.encoding, MAX_LEFT);
    const hasStart = start <= origin + chunk.length;
    let first = origin;
    if (rules.options.skipAnsi) {
      const read = (from: number, to: number): Sequence => sliceOf(chunk, from - origin, to - origin);
      if (hasStart) first = firstNeededOf(rules, read, options.encoding, start, reach, origin);
      this.escapes = new EscapeFilter(text.add('', first), options.encoding, stage.loop);
      this.escapes.add(chunk, first - origin);
    } else {
      text.add(chunk, origin);
      if (hasStart) first = restartBefore(rules, text, start, reach) ?? origin;
    }
    this.map = new OffsetMap(stage, rules, text, options, this.escapes);
    this.map.beginAt(first);
    this.inner = folded.createScan(this.range, {
      isLazy: setup.isLazy === true,
      onlyLongest: setup.onlyLongest === true,
      mayHoldBack: !setup.isForLines && (isLast || setup.mayHoldBack === true),
      boundaries: this.map,
    });
  }

  end(): this {
    if (this.inner) (this.escapes ?? this.map.text).end();
    else this.isDone = true;
    return this;
  }

  borrowBatch(most: number = Infinity): Batch | undefined {
    const batch = this.borrowFolded(most);
    return batch && this.matches.mapBack(batch, this.map);
  }

  /** A count needs no offsets, so none is mapped back. */
  override count(): number {
    let count = 0;
    for (let batch = this.borrowFolded(Infinity); batch; batch = this.borrowFolded(Infinity)) count += batch.length;
    return count;
  }

  /** The next matches, with their offsets in the folded text. */
  private borrowFolded(most: number): Batch | undefined {
    const { inner, map } = this;
    if (!inner) return undefined;
    do {
      while (this.window || this.foldWindow(inner)) {
        map.stage.resume(this.window as HeldWindow);
        const batch = inner.borrowBatch(most);
        if (batch) return batch;
        this.leaveWindow(inner);
      }
      map.text.keepFrom(map.sourceEnd - (judgesWords(this.search.options) ? WORD_CONTEXT : LONGEST_CHARACTER));
    } while (!this.isDone && this.escapes?.pass(this.windowSize, map.sourceEnd));
    // The next chunk of a file is never long in coming, and a line is complete only with its line feed.
    if (this.isDone || this.setup.mayHoldBack || this.setup.isForLines || map.text.knownEnd === Infinity)
      return undefined;
    const clearEnd = this.announceLast(inner);
    const batch = inner.borrowBatch(most);
    if (batch) return batch;
    this.isDone = inner.isDone;
    if (clearEnd && inner.frontier >= map.windowEnd) this.clearUpTo = this.escapes?.startOf(clearEnd) ?? clearEnd;
    return undefined;
  }

  /**
   * Tells the inner scan how the character that waits will begin, if no mark can change that. Returns that character's end if
   * no match can start with it.
   */
  private announceLast(inner: Scan): number | undefined {
    const { map, rules } = this;
    const code = codePointAt(map.text, map.sourceEnd);
    if (code === NOT_YET) return undefined;
    const { bytes, mayChange } = rules.read(map.text, map.sourceEnd);
    const end = map.sourceEnd + rules.size;
    // If it is dropped, a match can go on over it. One can start there only if a mark on it is kept.
    if (bytes.length === 0 || (bytes[0] === rules.collapsed && map.lastByte === rules.collapsed))
      return takesMarks(code) || bytes.length > 1 ? undefined : end;
    // What a mark composes is never ASCII. So it matches no such needle, unless the folding's own rules make something of it.
    const { map: mapped, isSkipped, locale } = rules.options;
    const composingMatters = !this.search.isAscii || mapped.size > 0 || isSkipped || locale;
    if (mayChange && takesMarks(code) && composingMatters) return undefined;
    const mayStart = inner.expect(bytes.slice(0, utf8LengthOf(bytes[0])));
    return mayStart && !map.isNextInsideWord(bytes[0]) ? undefined : end;
  }

  /** Gives the inner scan some more text. Returns false if there is none. */
  private foldWindow(inner: Scan): boolean {
    if (this.isDone) return false;
    const { map, range } = this;
    const { start, end } = this.options;
    const from = map.sourceEnd;
    const to = Math.min(this.decidedEnd(), from + this.windowSize, Math.max(end, from) + CHARACTER_BOUND);
    if (to > from) map.foldUpTo(to);
    const isLast = map.text.knownEnd === Infinity && map.sourceEnd === map.text.chunkEnd;
    if (map.sourceEnd === from && !isLast) return false;
    this.windowSize = Math.min(this.windowSize * 4, MAX_WINDOW_UNITS);
    const { stage, windowStart, windowEnd, reached } = map;
    // If the user's `start` or `end` lies in this window, find the folded offset that stands for it.
    for (let at = windowStart; range.start === Infinity && reached > start && at < windowEnd; at++)
      if (map.startOf(at) >= start) range.start = at;
    for (let at = windowEnd; range.end === Infinity && reached >= end; at--)
      if (at === windowStart || map.endOf(at) <= end) range.end = at;
    this.window = stage.hold(windowEnd - windowStart);
    inner.feed(stage.bytes.subarray(0, windowEnd - windowStart), isLast);
    return true;
  }

  private leaveWindow(inner: Scan): void {
    const { map } = this;
    this.isDone = inner.isDone || map.startOf(inner.frontier) > (this.setup.lastStart ?? Infinity);
    if (!this.isDone) map.leaveWindow(inner.firstUndecided);
    map.stage.release();
    this.window = undefined;
  }

  /** A character that ends by this offset cannot be changed by the next chunk, nor can whether a word goes on after it. */
  private decidedEnd(): number {
    const { text } = this.map;
    const { atWordEnd, wordCharacters, nonWordCharacters } = this.search.options;
    if (text.knownEnd === Infinity) return text.chunkEnd;
    const unit = unitSizeOf(text);
    const last = text.chunkEnd - (text.chunkEnd % unit);
    // First leave out a code point that the chunk's end has cut.
    let whole = last;
    for (let at = last - unit; at > last - LONGEST_CHARACTER; at -= unit)
      if (text.characterAt(at) === NOT_YET) whole = at;
    if (this.rules.isForLines && text.characterBefore(whole) === LINE_FEED) return whole;
    // Whether a word ends before invisible characters depends on what follows them, so those wait too.
    const kindOf = atWordEnd ? customKindOf(wordCharacters, nonWordCharacters) : undefined;
    for (let passed = 0; passed <= MAX_LOOKED_PAST && kindOf?.(text.characterBefore(whole)) === FORMAT; passed++)
      whole -= text.sizeOf(text.characterBefore(whole));
    // One unit less keeps the last character back, since a mark may follow it. Nothing joins a line feed.
    return this.rules.isForLines && text.characterBefore(whole) === LINE_FEED ? whole : whole - 1;
  }
}
