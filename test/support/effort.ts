/**
 * How many random cases to try: `npm run test:long` runs the same property tests as `npm test`, ten times as long. Where
 * each case is slow, `mostTimes` sets a lower factor.
 */
export const scaled = (cases, mostTimes = Infinity) =>
  cases * Math.min(mostTimes, Number(process.env.TEST_EFFORT ?? 1));
