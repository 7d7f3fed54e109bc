import { compare, countByIndexOf } from '../measure.js';

/** A browser has no search for several bytes, so this is what people write. */
function countByLoop(bytes, needle) {
  let found = 0;
  for (let start = bytes.indexOf(needle[0]); start >= 0; ) {
    let equal = 1;
    while (equal < needle.length && bytes[start + equal] === needle[equal]) equal++;
    if (equal === needle.length) found++;
    start = bytes.indexOf(needle[0], start + (equal === needle.length ? equal : 1));
  }
  return found;
}

async function timeCount(ours, text, bytes, word, label) {
  const needle = new TextEncoder().encode(word);
  return {
    length: text.length,
    onString: await compare(
      label,
      () => countByIndexOf(text, word),
      ours((build) => () => build.count(text, word)),
    ),
    byteLength: bytes.length,
    onBytes: await compare(
      `${label}, bytes`,
      () => countByLoop(bytes, needle),
      ours((build) => () => build.count(bytes, needle)),
    ),
  };
}

export async function timeCounts(ours, text, needles) {
  const bytes = new TextEncoder().encode(text).subarray(0, 8 << 20);
  const results = [];
  for (const { word, label } of needles) results.push(await timeCount(ours, text, bytes, word, label));
  return results;
}
