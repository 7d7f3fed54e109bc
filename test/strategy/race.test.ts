// The choice among the ways to search, on a simulated clock; and the answers, whatever a clock makes it choose.

import { afterEach, describe, expect, test, vi } from 'vitest';
import { compile } from '../../src/index';
import { Race } from '../../src/strategy/race';
import { seeded } from '../support/data';
import { scaled } from '../support/effort';
import { oracleSet } from '../support/oracle';

const MILLION = 1e6;

/** Way 1 stands for the kernel. A pace is in nanoseconds for a unit, or undefined where the way gives up. */
function simulation({ hasClock = true } = {}) {
  let time = 0;
  const now = () => (hasClock ? time : 0);
  const race = new Race({ wayCount: 3, firstLeader: 0, surestWay: 1, minRest: 2 ** 18, now });
  /** Returns the time taken, as a multiple of the quickest way's, and the share of the text that each way took. */
  return (paces, size) => {
    const started = time;
    const done = [0, 0, 0];
    for (let left = size; left > 0; ) {
      const way = race.begin();
      // A stretch becomes an offset in the text.
      if (!Number.isInteger(race.stretch) || race.stretch < 1) throw new Error(`a stretch of ${race.stretch}`);
      const units = paces[way] === undefined ? 100 : Math.min(left, way === 1 ? 2 ** 17 : race.stretch);
      time += (units * (paces[way] ?? 5)) / MILLION;
      race.end(units, paces[way] === undefined);
      done[way] += units / size;
      left -= units;
    }
    return { cost: ((time - started) * MILLION) / size / Math.min(...paces.filter(Boolean)), done };
  };
}

describe('a race', () => {
  test.each([[[0.03, 0.1, 0.04]], [[0.2, 0.1, 3]], [[undefined, 0.1, 3]], [[undefined, 0.1, 0.06]], [[0.1, 0.1, 0.1]]])(
    'stays within 5%% of the quickest of %j',
    (paces) => {
      expect(simulation()(paces, 64 * MILLION).cost).toBeLessThan(1.05);
    },
  );

  test('soon drops a leader that a new text has made slow', () => {
    const search = simulation();
    expect(search([undefined, 0.3, 0.02], 64 * MILLION).done[2]).toBeGreaterThan(0.95);
    expect(search([undefined, 0.3, 3], 64 * MILLION).done[1]).toBeGreaterThan(0.95);
  });

  test('without a clock, takes the first way that does not give up, and goes back to it', () => {
    const search = simulation({ hasClock: false });
    expect(search([0.2, 0.1, 0.01], 8 * MILLION).done).toEqual([expect.closeTo(1), 0, 0]);
    expect(search([undefined, 0.1, 0.01], 8 * MILLION).done).toEqual([expect.closeTo(0), expect.closeTo(1), 0]);
    expect(search([0.2, 0.1, 0.01], 8 * MILLION).done[0]).toBeGreaterThan(0.9);
  });
});

describe('whichever ways a clock favours', () => {
  afterEach(() => vi.restoreAllMocks());

  /** Sparse matches among near misses, so that no way need give up. Some texts have a stretch that is dense with them. */
  function makeText(below, needle) {
    const pieces = [];
    const filler = ['-', '-', 'я'][below(3)];
    for (let size = 0; size < 4 * MILLION; size += pieces.at(-1).length) {
      const cutShort = needle.slice(0, below(needle.length));
      const run = below(400) ? needle.repeat(below(3)) : needle.repeat(1 + 20_000 / needle.length);
      pieces.push(filler.repeat(below(30_000)) + cutShort + run + cutShort);
    }
    return pieces.join('');
  }

  test.each(['a', 'aa', 'abcab', 'яb', 'ab'.repeat(20), `${'abc'.repeat(30)}d`, 'abcdefg'.repeat(200)])(
    'the matches of needle %# are those of the oracle',
    (needle) => {
      for (let seed = 0; seed < scaled(2); seed++) {
        const below = seeded(seed * 1000 + needle.length);
        let nanoseconds = 0;
        // Steps of a few microseconds let trials run to their end, and keep the rests short.
        vi.spyOn(process, 'hrtime').mockImplementation(() => {
          nanoseconds += below(4) ? below(3000) : below(60_000);
          return [0, nanoseconds];
        });
        const text = makeText(below, needle);
        for (const haystack of [text, Buffer.from(text)]) {
          const options = { overlapping: below(2) === 0, align: 1 + below(2) };
          const expected = oracleSet(haystack, [needle], options).map(({ start }) => start);
          for (const backend of ['auto', 'js']) {
            const matcher = compile(needle, { backend });
            for (let round = 0; round < 4; round++) {
              const found = matcher.findAll(haystack, options);
              const firstWrong = expected.findIndex((start, index) => found[index] !== start);
              const counts = [found.length, matcher.count(haystack, options)];
              expect([firstWrong, ...counts], `${backend}, seed ${seed}`).toEqual([
                -1,
                expected.length,
                expected.length,
              ]);
            }
          }
        }
        vi.restoreAllMocks();
      }
    },
  );
});
