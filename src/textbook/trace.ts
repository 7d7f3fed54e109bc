import { choiceOption, wrongType } from '../common/checks';
import { encode } from '../common/encoding';
import { overLimit } from '../common/errors';
import { assertNeedleSize } from '../common/limits';
import { type Bytes, toText } from '../common/text';
import { boyerMoore, type Implementation, kmpWithNext, kmpWithNextval, naive, sunday } from './algorithms';
import { unitsOf } from './tables';

/** A textbook algorithm. `'kmp'` uses the next table, and `'kmp-nextval'` the nextval table. */
export type Algorithm = 'naive' | 'kmp' | 'kmp-nextval' | 'boyer-moore' | 'sunday';

/** One comparison of a unit of the text with a unit of the pattern. */
export interface Step {
  /** The place in the text. */
  textIndex: number;
  /** The place in the pattern. */
  patternIndex: number;
  /** Whether the two units were the same. */
  equal: boolean;
}

const IMPLEMENTATIONS: Readonly<Record<Algorithm, Implementation>> = {
  naive,
  kmp: kmpWithNext,
  'kmp-nextval': kmpWithNextval,
  'boyer-moore': boyerMoore,
  sunday,
};
const MAX_STEPS = 1_000_000;

function run(algorithm: Algorithm, text: string | Bytes, pattern: string | Bytes, steps?: Step[]): number {
  const name = choiceOption(algorithm ?? null, 'algorithm', Object.keys(IMPLEMENTATIONS) as Algorithm[]);
  const haystack = toText(text, 'text');
  const needle = toText(pattern, 'pattern');
  assertNeedleSize(needle.length, 'pattern', steps ? 'trace' : 'search');
  if (typeof haystack === 'string' && typeof needle !== 'string') {
    throw wrongType('pattern', 'a string when the text is a string', pattern);
  }
  const textUnits = unitsOf(haystack);
  const patternUnits = typeof haystack === 'string' ? unitsOf(needle) : encode(needle, 'utf8', 'pattern');
  return IMPLEMENTATIONS[name](textUnits, patternUnits, (textIndex, patternIndex) => {
    const equal = textUnits[textIndex] === patternUnits[patternIndex];
    if (steps && steps.push({ textIndex, patternIndex, equal }) > MAX_STEPS) {
      throw overLimit('text and pattern must take 1,000,000 steps at most to trace; search() has no such limit');
    }
    return equal;
  });
}

/**
 * The index of the first match by a textbook algorithm, or -1.
 * @example search('sunday', 'a cat', 'cat'); // 2
 * @throws {RangeError} for an unknown algorithm; a TypeError for a byte pattern in a string.
 */
export function search(algorithm: Algorithm, text: string | Bytes, pattern: string | Bytes): number {
  return run(algorithm, text, pattern);
}

/**
 * As `search`, with every comparison that it makes.
 * @example trace('kmp', 'ab', 'b').steps.length; // 2
 * @throws {RangeError} past 1,000,000 steps, and as `search` does.
 */
export function trace(
  algorithm: Algorithm,
  text: string | Bytes,
  pattern: string | Bytes,
): { index: number; steps: Step[] } {
  const steps: Step[] = [];
  return { index: run(algorithm, text, pattern, steps), steps };
}
