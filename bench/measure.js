import { draw, seeded } from './random.js';

const ROUNDS = 9;
/** A contender that takes longer than this sits out all but the first few rounds. */
const SLOW_MS = 150;
const SLOW_ROUNDS = 3;
const below = seeded(6);

/** With a baseline build, how the current one compared with it in each race so far. */
export const againstBaseline = [];

function quantile(values, share) {
  const sorted = values.toSorted((left, right) => left - right);
  const place = (values.length - 1) * share;
  return (sorted[Math.floor(place)] + sorted[Math.ceil(place)]) / 2;
}

export function median(values) {
  return quantile(values, 0.5);
}

/** How many times as fast one contender was as another within the same round: the median, and the quartiles. */
export function pairedRatio(times, otherTimes) {
  const ratios = times.slice(0, otherTimes.length).map((time, round) => otherTimes[round] / time);
  return { median: median(ratios), low: quantile(ratios, 0.25), high: quantile(ratios, 0.75) };
}

/** Where there is a baseline only the two builds are run, since the peers are not what is being asked about. */
function entrantsOf(contenders) {
  const entries = Object.entries(contenders).filter(([, contender]) => contender);
  const builds = entries.filter(([, contender]) => contender.baseline);
  if (!globalThis.process?.env.BENCH_BASELINE) return entries.map(([name, each]) => [name, each.current ?? each]);
  return builds.flatMap(([name, { current, baseline }]) => [
    [name, current],
    [`${name}, baseline`, baseline],
  ]);
}

/**
 * Runs the contenders once to warm up, then round after round in shuffled order. Every run must give the same answer,
 * or undefined if it has none. Returns each one's median time in milliseconds, and `ratio(name, peer)`.
 */
export async function race(label, contenders, rounds = ROUNDS) {
  const entrants = entrantsOf(contenders);
  const times = Object.fromEntries(entrants.map(([name]) => [name, []]));
  let expected;
  for (let round = 0; round <= rounds; round++) {
    for (const [name, run] of draw(entrants, entrants.length, below)) {
      if (round > SLOW_ROUNDS && times[name][0] > SLOW_MS) continue;
      const started = performance.now();
      const outcome = await run();
      // A contender in another process times itself, so that asking it does not count.
      const { answer, milliseconds } = outcome?.milliseconds
        ? outcome
        : { answer: outcome, milliseconds: performance.now() - started };
      if (round > 0) times[name].push(milliseconds);
      expected ??= answer;
      if ((answer ?? expected) !== expected) throw new Error(`${label}: ${name} answered ${answer}, not ${expected}`);
    }
  }
  const ratio = (name, peer) => times[name] && times[peer] && pairedRatio(times[name], times[peer]);
  for (const name of Object.keys(times).filter((each) => times[`${each}, baseline`])) {
    againstBaseline.push({ label, name, ratio: ratio(name, `${name}, baseline`) });
  }
  const medians = Object.entries(times).map(([name, each]) => [name, median(each)]);
  return { ...Object.fromEntries(medians), answer: expected, ratio };
}

/** A short race of two, whose result can be sent out of a page. */
export async function compare(label, peer, ours) {
  const times = await race(label, { peer, ours }, 5);
  return { peer: times.peer, ours: times.ours, ratio: times.ratio('ours', 'peer') };
}

export async function countInBatches(batches) {
  let count = 0;
  for await (const batch of batches) count += batch.length;
  return count;
}

export function geometricMean(values) {
  return Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
}

export function gigaPerSecond(size, milliseconds) {
  return milliseconds && size / milliseconds / 1e6;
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
