import {
  allocate,
  type Backend,
  compile,
  compileSet,
  type Encoding,
  init,
  type Line,
  type Matcher,
  type ScannerOptions,
  type SetHits,
  type SetMatch,
  type SetScanner,
} from 'kmp-wasm';
import {
  countFile,
  countParallel,
  createReplaceStream,
  createSplitStream,
  searchFile,
  searchFileLines,
  searchParallel,
} from 'kmp-wasm/node';
import { replaceStream, searchLines, searchStream, splitStream } from 'kmp-wasm/stream';
import StreamSearch from 'kmp-wasm/streamsearch';
import { trace } from 'kmp-wasm/textbook';

const matcher: Matcher = compile('a', { ignoreCase: true });
export const replaced: string = matcher.replaceAll('a', 'b');
export const starts: Float64Array = compileSet(['a']).findAll(new Uint8Array(1)).starts;
export const later: [Promise<'wasm' | 'js'>, Promise<number>] = [init(), countFile('file', 'a')];
export const batches: AsyncIterable<Float64Array> = searchStream(
  new Blob([]).stream().pipeThrough(splitStream(',')),
  matcher,
);
export const searcher = new StreamSearch('a', (_isMatch, data, start, end) => data?.subarray(start, end));
// @ts-expect-error: the types are not `any`
trace('rabin-karp', 'a', 'a');

export const named: [Backend, Encoding, ScannerOptions, SetScanner, SetMatch[]] = [
  'js',
  'utf8',
  { align: 2 },
  compileSet(['a']).scanner(),
  [...compileSet(['a']).matches('a')],
];
export const inParallel: [Promise<number>, AsyncIterable<SetHits>] = [
  countParallel(allocate(1, { shared: true }), 'a'),
  searchParallel(allocate(1), compileSet(['a'])),
];
export const arrays: Uint8Array[] = [1, 2].map(allocate);
export const counted: Promise<number> = countFile('file', matcher);
export const fileBatches: AsyncIterable<Float64Array> = null as unknown as ReturnType<typeof searchFile>;

// A transform stream takes the types of its chunks from where it is used.
export const untyped: TransformStream = replaceStream('a', 'b');
export const ofStrings: TransformStream<string, string> = splitStream(',');
export const ofBytes: TransformStream<Uint8Array, Uint8Array> = replaceStream('a', 'b');
export async function records(strings: ReadableStream<string>, bytes: ReadableStream<Uint8Array>): Promise<unknown[]> {
  const line = await strings.pipeThrough(splitStream(',')).getReader().read();
  const record = await bytes.pipeThrough(splitStream(',')).getReader().read();
  const unspecified = await splitStream(',').readable.getReader().read();
  // @ts-expect-error: a string has no such method
  line.value?.subarray(1);
  // @ts-expect-error: nor have bytes this one
  record.value?.trim();
  return [line.value?.trim(), record.value?.subarray(1), unspecified.value.trim()];
}

// Callbacks and results follow the haystack's kind.
const set = compileSet(['a', 'b'], { wholeWord: true });
export const shouted: string = set.replaceAll('a', (text, match) => text.toUpperCase() + match.needle);
export const halved: Uint8Array = matcher.replaceAll(new Uint8Array(1), (bytes) => bytes.subarray(1));
export const listed: string = set.replaceAll('a', ['1', '2']);
const replacer = set.replacer<string>((text) => text.trim());
export const pushed: [string, string] = [replacer.push('a').trim(), replacer.end().trim()];
export const rest: Uint8Array = set.replacer('***', { overlapping: true }).end();
export const lines: Line[] = [...set.lines('a', { limit: 1 })];
export const lineBatches: AsyncIterable<Line[]>[] = [
  searchLines([], set),
  searchFileLines('file', 'a', { threads: 1 }),
];
export const hits: AsyncIterable<SetHits>[] = [searchStream([], set), searchFile('file', set)];
export const piped = createReplaceStream(set, (bytes) => bytes.subarray(1)).pipe(createSplitStream('\n'));
// @ts-expect-error: only a set takes a list
matcher.replaceAll('a', ['1']);
