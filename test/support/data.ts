import fc from 'fast-check';

export const WINDOW = 256 * 1024;

export const bytesOf = (text) => new TextEncoder().encode(text);
export const textOf = (bytes) => (typeof bytes === 'string' ? bytes : Buffer.from(bytes).toString());

/** A seeded generator of integers below a bound. */
export function seeded(seed) {
  let state = seed >>> 0;
  return (bound) => {
    state = (state + 0x9e3779b9) >>> 0;
    let mixed = Math.imul(state ^ (state >>> 16), 0x21f0aaad);
    mixed = Math.imul(mixed ^ (mixed >>> 15), 0x735a2d97);
    return ((mixed ^ (mixed >>> 15)) >>> 0) % bound;
  };
}

export function randomText(below, letters, length) {
  return Array.from({ length }, () => letters[below(letters.length)]).join('');
}

export function fibonacciWord(length) {
  let [shorter, longer] = ['a', 'ab'];
  while (longer.length < length) [shorter, longer] = [longer, longer + shorter];
  return longer.slice(0, length);
}

export const wordsOver = (letters, minLength, maxLength) =>
  fc.string({ unit: fc.constantFrom(...letters), minLength, maxLength, size: 'max' });

export const searchOptions = fc.record(
  {
    start: fc.integer({ min: -50, max: 50 }),
    end: fc.integer({ min: -50, max: 400 }),
    overlapping: fc.boolean(),
    align: fc.integer({ min: 1, max: 5 }),
    limit: fc.integer({ min: 0, max: 20 }),
  },
  { requiredKeys: [] },
);

export const scannerOptions = fc.record(
  { overlapping: fc.boolean(), align: fc.integer({ min: 1, max: 4 }) },
  { requiredKeys: [] },
);

/** Sizes of chunks, used round and round. Some are empty, but not all. */
export const chunkSizes = fc.array(fc.nat(9), { maxLength: 6 }).map((sizes) => [...sizes, 1]);

export function cut(text, sizes) {
  const chunks = [];
  for (let at = 0, turn = 0; at < text.length; turn++) {
    const end = at + sizes[turn % sizes.length];
    chunks.push(typeof text === 'string' ? text.slice(at, end) : Uint8Array.from(text.subarray(at, end)));
    at = end;
  }
  return chunks;
}

export async function collect(batches) {
  const offsets = [];
  for await (const batch of batches) for (const offset of batch) offsets.push(offset);
  return offsets;
}

export async function toArray(iterable) {
  const items = [];
  for await (const item of iterable) items.push(item);
  return items;
}
