// The table at the top of src/pattern/strategy.ts, a case at a time.
import { afterEach, expect, test, vi } from 'vitest';
import { allocate, compile } from '../../src/index';
import { Budget } from '../../src/pattern/prefilters';
import { randomText, seeded } from '../support/data';

const below = seeded(26);
const prose = randomText(below, 'abcdefgh ', 50_000).repeat(40);
const russian = randomText(below, [...'абвгдежз '], 50_000).repeat(40);
const long = prose.slice(700, 1000);
const allocated = (text) => {
  const bytes = allocate(text.length);
  bytes.set(Buffer.from(text));
  return bytes;
};

afterEach(() => vi.restoreAllMocks());

/** Counts, and gives each stretch that a prefilter took, as its name and the units that it covered. */
function stretchesOf(matcher, haystack) {
  const stretches = [];
  const { scan } = Budget.prototype;
  vi.spyOn(Budget.prototype, 'scan').mockImplementation(function (prefilter, needle, text, from, shift, call) {
    const hitCount = scan.call(this, prefilter, needle, text, from, shift, call);
    stretches.push([prefilter.constructor.name, call.consumed >> shift]);
    return hitCount;
  });
  const count = matcher.count(haystack);
  vi.restoreAllMocks();
  return { count, stretches };
}

test.each([
  ['common units', 'abc', prose, {}, 'the kernel'],
  ['a rare first unit', 'Qab', prose, {}, 'HostPrefilter'],
  ['a rare later byte', 'abQ', Buffer.from(prose), {}, 'HostPrefilter'],
  ['a rare unit, ignoring case', 'Qab', prose, { ignoreCase: true }, 'the kernel'],
  ['ignoring case on the fallback', 'Qab', prose, { ignoreCase: true, backend: 'js' }, 'CaselessPrefilter'],
  ['a rare unit, on Wasm alone', 'Qab', prose, { backend: 'wasm' }, 'the kernel'],
  ['a rare byte in an allocation', 'Qab', allocated(prose), {}, 'the kernel'],
  ['a rare unit in a short text', 'Qab', prose.slice(0, 900), {}, 'the kernel'],
  ['a rare unit that shares a byte with all the others', 'Ёж', russian, {}, 'the kernel'],
  ['a long needle in a string', long, prose, {}, 'SamplingPrefilter'],
  ['a long needle in bytes', long, Buffer.from(prose), {}, 'the kernel'],
  ['a long needle on the fallback', long, Buffer.from(prose), { backend: 'js' }, 'SamplingPrefilter'],
  ['a long needle that every sample passes', `${'ab'.repeat(150)}ba`, 'ab'.repeat(1e6), {}, 'the kernel'],
])('%s', (_, needle, haystack, options, expected) => {
  const matcher = compile(needle, options);
  const { count, stretches } = stretchesOf(matcher, haystack);
  const shareOf = (name) =>
    stretches.reduce((sum, [by, units]) => sum + (by === name ? units : 0), 0) / haystack.length;
  expect(
    ['HostPrefilter', 'SamplingPrefilter', 'CaselessPrefilter'].find((name) => shareOf(name) > 0.1) ?? 'the kernel',
  ).toBe(expected);
  expect(count).toBe(Buffer.from(haystack).toString().split(needle).length - 1);
  // Nothing is carried over from one search to the next.
  expect(stretchesOf(matcher, haystack).stretches).toEqual(stretches);
});
