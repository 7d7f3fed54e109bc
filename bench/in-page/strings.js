import { count } from 'kmp-wasm';
import { countByIndexOf, race } from '../measure.js';

export async function timeStrings(needles) {
  const text = await (await fetch('/text')).text();
  const results = [];
  for (const needle of needles) {
    results.push({
      length: text.length,
      ...(await race(needle, { host: () => countByIndexOf(text, needle), ours: () => count(text, needle) })),
    });
  }
  return results;
}
