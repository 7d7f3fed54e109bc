// Checks what a user wants matches replaced with, and brings it to the haystack's kind.

import { wrongType, wrongValue } from '../../common/checks';
import { encode } from '../../common/encoding';
import type { SetMatch } from '../../common/matches';
import { copyOf, type Sequence, toText } from '../../common/text';
import type { CompiledPattern } from '../pattern';

type ReplacementFunction = (text: Sequence, match: SetMatch) => unknown;

/** One replacement for every match, a list with one for each needle, or a function. */
export type CheckedReplacement = Sequence | readonly unknown[] | ReplacementFunction;

/** Lists that have been checked in full once. A call then takes no longer for a list of thousands than for a short one. */
const checkedLists = new WeakSet<readonly unknown[]>();

function checkList(list: readonly unknown[], needleCount: number): void {
  if (list.length !== needleCount) {
    throw wrongValue('replacements.length', `${needleCount}, one for each needle`, list.length);
  }
  if (checkedLists.has(list)) return;
  for (let needle = 0; needle < list.length; needle++) toText(list[needle], `replacements[${needle}]`);
  checkedLists.add(list);
}

export function checkReplacement(given: unknown, pattern: CompiledPattern, overlapping: boolean): CheckedReplacement {
  if (typeof given === 'function') return given as ReplacementFunction;
  if (overlapping) return toText(given, 'replacement', 'one fixed string or bytes, or a function, with overlapping');
  if (!pattern.isSet) return toText(given, 'replacement', 'a string, bytes or a function');
  if (!Array.isArray(given)) {
    return toText(given, 'replacement', 'a string, bytes, a function, or an array with one for each needle');
  }
  checkList(given, pattern.needles.length);
  return given;
}

/** A stream outlives the call that made it, so it must not see later changes to the user's arrays. */
export function copyOfReplacement(replacement: CheckedReplacement): CheckedReplacement {
  if (typeof replacement === 'function') return replacement;
  if (!Array.isArray(replacement)) return copyOf(replacement as Sequence);
  return replacement.map((each, needle) => copyOf(toText(each, `replacements[${needle}]`)));
}

/** Gives the text to insert for each match, in one kind of haystack. */
export class Insertions {
  /** Whether `forMatch` must be used, with the matched text. Otherwise `forNeedle` must. */
  readonly needsMatchedText: boolean;
  private readonly fixed: Sequence | undefined;
  private byNeedle: Map<number, Sequence> | undefined;

  constructor(
    private readonly replacement: CheckedReplacement,
    private readonly pattern: CompiledPattern,
    private readonly forStrings: boolean,
  ) {
    this.needsMatchedText = typeof replacement === 'function';
    this.fixed =
      this.needsMatchedText || Array.isArray(replacement) ? undefined : this.convert(replacement, 'replacement');
  }

  forNeedle(needle: number): Sequence {
    if (this.fixed !== undefined) return this.fixed;
    const given = (this.replacement as readonly unknown[])[needle];
    if (this.forStrings && typeof given === 'string') return given;
    this.byNeedle ??= new Map();
    let inserted = this.byNeedle.get(needle);
    if (inserted === undefined) {
      inserted = this.convert(given, `replacements[${needle}]`);
      this.byNeedle.set(needle, inserted);
    }
    return inserted;
  }

  forMatch(text: Sequence, match: SetMatch): Sequence {
    const replace = this.replacement as ReplacementFunction;
    const result = replace(text, match);
    const inserted = this.convert(result, "the replacement function's result");
    // The function may fill the same array again for the next match.
    return typeof result === 'string' ? inserted : copyOf(inserted);
  }

  private convert(value: unknown, name: string): Sequence {
    if (!this.forStrings) return encode(toText(value, name), this.pattern.options.encoding, name);
    if (typeof value !== 'string') throw wrongType(name, 'a string when the haystack is a string', value);
    return value;
  }
}
