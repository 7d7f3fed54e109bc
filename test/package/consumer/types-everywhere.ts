import { compile, compileSet, init, type Matcher } from 'kmp-wasm';
import { countFile } from 'kmp-wasm/node';
import { searchStream, splitStream } from 'kmp-wasm/stream';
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
