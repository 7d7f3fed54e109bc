const ROUNDS = 5;
/** A contender this slow is timed once more after its warm-up, not five times. */
const SLOW_MS = 150;

/**
 * Runs the contenders in turn, round after round, and returns each one's best time in milliseconds.
 * Every run must give the same answer, or there is no result.
 */
export async function race(label, contenders, rounds = ROUNDS) {
  const best = {};
  let expected;
  for (let round = 0; round <= rounds; round++) {
    for (const [name, run] of Object.entries(contenders)) {
      if (!run || (round > 1 && best[name] > SLOW_MS)) continue;
      const started = performance.now();
      const answer = await run();
      best[name] = Math.min(best[name] ?? Infinity, performance.now() - started);
      expected ??= answer;
      if (answer !== expected) throw new Error(`${label}: ${name} answered ${answer}, not ${expected}`);
    }
  }
  return { ...best, answer: expected };
}

export function median(values) {
  return values.toSorted((left, right) => left - right)[values.length >> 1];
}

export function geometricMean(values) {
  return Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
}

export function gigaPerSecond(size, milliseconds) {
  return size / milliseconds / 1e6;
}

export function countByIndexOf(haystack, needle, step = needle.length) {
  let count = 0;
  for (let at = haystack.indexOf(needle); at >= 0; at = haystack.indexOf(needle, at + step)) count++;
  return count;
}

export function countByRegExp(text, pattern) {
  let count = 0;
  pattern.lastIndex = 0;
  while (pattern.test(text)) count++;
  return count;
}
