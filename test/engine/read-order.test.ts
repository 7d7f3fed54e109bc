import { expect, test } from 'vitest';
import { ReadOrder } from '../../src/engine/wasm/read-order';
import { WINDOW } from '../support/data';

/** A read order on a made-up clock. `scan` returns how many of its windows were read in streams. */
function simulate() {
  let time = 0;
  const order = new ReadOrder(() => time);
  return function scan(windows, { streamed, plain }, bytes = WINDOW) {
    let inStreams = 0;
    for (let window = 0; window < windows; window++) {
      const isStreamed = order.begin();
      time += isStreamed ? streamed : plain;
      inStreams += Number(isStreamed);
      order.end(bytes);
    }
    return inStreams;
  };
}

const STREAMS_WIN = { streamed: 3, plain: 4 };
const PLAIN_WINS = { streamed: 2, plain: 1 };

test('settles on whichever order is quicker', () => {
  expect(simulate()(1000, STREAMS_WIN)).toBeGreaterThan(980);
  expect(simulate()(1000, PLAIN_WINS)).toBeLessThan(20);
});

test('changes its mind when the other order becomes quicker', () => {
  const scan = simulate();
  scan(1000, PLAIN_WINS);
  scan(200, STREAMS_WIN);
  expect(scan(1000, STREAMS_WIN)).toBeGreaterThan(980);
});

test('learns nothing from short windows', () => {
  const scan = simulate();
  scan(1000, STREAMS_WIN);
  expect(scan(1000, PLAIN_WINS, 1024)).toBe(1000);
});

test('reads mostly front to back where the clock stands still', () => {
  expect(simulate()(1000, { streamed: 0, plain: 0 })).toBe(250);
});
