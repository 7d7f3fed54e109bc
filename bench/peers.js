import { spawnSync } from 'node:child_process';
import StreamSearch from 'streamsearch';

const CHUNK_BYTES = 64 * 1024;

/** A native addon, so a plain install leaves it out. */
export const stringzilla = await import('stringzilla').then(
  (module) => module.default,
  () => undefined,
);

export function countByPushing(Searcher, bytes, needle) {
  let passed = 0;
  const searcher = new Searcher(needle, (_isMatch, data, start, end) => {
    if (data) passed += end - start;
  });
  for (let at = 0; at < bytes.length; at += CHUNK_BYTES) searcher.push(bytes.subarray(at, at + CHUNK_BYTES));
  return passed >= 0 ? searcher.matches : -1;
}

export function countByStreamsearch(bytes, needle) {
  return countByPushing(StreamSearch, bytes, needle);
}

export function countByPlainKmp(bytes, needle, overlapping) {
  const next = new Int32Array(needle.length + 1);
  next[0] = -1;
  for (let index = 0, border = -1; index < needle.length; ) {
    while (border >= 0 && needle[border] !== needle[index]) border = next[border];
    next[++index] = ++border;
  }
  let count = 0;
  for (let index = 0, state = 0; index < bytes.length; index++) {
    while (state >= 0 && needle[state] !== bytes[index]) state = next[state];
    if (++state === needle.length) {
      count++;
      state = overlapping ? next[state] : 0;
    }
  }
  return count;
}

export const hasRipgrep = !spawnSync('rg', ['--version']).error;
