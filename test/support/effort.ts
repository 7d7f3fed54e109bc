/** How many random cases to try: `npm run test:long` runs the same property tests as `npm test`, ten times as long. */
export const scaled = (cases) => cases * Number(process.env.TEST_EFFORT ?? 1);
