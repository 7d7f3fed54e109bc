import { count } from 'kmp-wasm';
import { countByIndexOf, race } from '../measure.js';

export async function timeStrings(needles) {
  const text = await (await fetch('/text')).text();
  const results = [];
  for (const needle of needles) {
    const times = await race(needle, { host: () => countByIndexOf(text, needle), ours: () => count(text, needle) }, 5);
    results.push({ length: text.length, host: times.host, ours: times.ours, ratio: times.ratio('ours', 'host') });
  }
  return results;
}
