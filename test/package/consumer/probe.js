import * as library from 'kmp-wasm';
import { searchStream } from 'kmp-wasm/stream';

/** A real search of each kind, long enough to need several windows, and the backend that answered. */
export async function probe() {
  const text = 'a cat, a Cat, кот. '.repeat(30_000);
  const bytes = new TextEncoder().encode(text);
  const resident = library.allocate(bytes.length);
  resident.set(bytes);
  let streamed = 0;
  for await (const offsets of searchStream(new Blob([bytes]), 'кот')) streamed += offsets.length;
  return [
    library.backend(),
    library.count(bytes, 'cat', { backend: library.backend() }),
    library.count(text, 'CAT', { ignoreCase: true }),
    library.count(text, 'кот'),
    library.lastIndexOf(resident, 'Cat'),
    library.compileSet(['a ', 'кот']).count(bytes),
    streamed,
    library.compile(',').split(text).length,
  ].join(' ');
}
