// npm run fuzz -- [SECONDS] [FIRST_SEED]
import { checkCase } from './support/differential';

const [seconds = 60, firstSeed = 1_000_000] = process.argv.slice(2).map(Number);
const deadline = Date.now() + seconds * 1000;
let seed = firstSeed;
while (Date.now() < deadline) checkCase(seed++);
console.log(`${seed - firstSeed} cases agreed with the oracle on every backend (seeds ${firstSeed} to ${seed - 1})`);
