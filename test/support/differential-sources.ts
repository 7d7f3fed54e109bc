// The random case of differential.ts again, from every kind of source: streams, Blobs, files, gzip and large arrays.
import { gzipSync } from 'node:zlib';
import { countFile, searchFile, searchFileLines, searchParallel } from '../../src/node/index';
import { searchLines, searchStream } from '../../src/stream/index';
import { cut } from './data';
import { checkCase, usableLineOptions } from './differential';

/** As the one that Node gives for a file of over 4 GiB: its `size` is too small, and so are its slices. */
export function understated(blob, size) {
  return { size, stream: () => blob.stream(), slice: (from, to) => blob.slice(0, size).slice(from, to) };
}

/** Gives each chunk, and then writes over it, as its owner may. */
function* reused(chunks) {
  for (const chunk of chunks) {
    yield chunk;
    chunk.fill?.(0x0a);
  }
}

/** What was given before any error, and then that error's code. */
export async function untilError(batches) {
  const items = [];
  try {
    for await (const batch of batches) for (const item of batch.starts ?? batch) items.push(item);
  } catch (error) {
    if (!error.code) throw error;
    items.push(error.code);
  }
  return items;
}

function withinMaxLength(lines, { maxLength = Infinity }) {
  const tooLong = lines.findIndex(({ start, end, isCut }) => end - start > maxLength && !isCut);
  return tooLong < 0 ? lines : [...lines.slice(0, tooLong), 'ERR_KMP_MAX_LENGTH'];
}

/** `write` saves bytes under a name, and returns the file's path. */
export async function checkCaseEverywhere(seed, asText, write) {
  // A file's chunks grow while they are searched quickly. So the seed sets the clock: it races, or it stands still.
  const { uptime } = process;
  const time = uptime();
  let readings = 0;
  process.uptime = () => time + (seed % 5 === 0 ? 0 : readings++ / 1000);
  await checkSources(seed, asText, write).finally(() => Object.assign(process, { uptime }));
}

async function checkSources(seed, asText, write) {
  const { given, answers, patterns } = checkCase(seed, asText);
  const { haystack, sizes, scannerOptions, bounds } = given;
  const { either, same } = patterns[seed % patterns.length];
  const search = { ...scannerOptions, ...bounds };
  const starts = answers.expected.map(({ start }) => start);
  const isForwards = (options) => !(options.start < 0 || options.end < 0 || options.fromEnd);
  const checkMatches = async (source, batches) => same(`matches of ${source}`, await untilError(batches), starts);
  const chunks = () => reused(cut(haystack, sizes));
  const isInOrder = (options) => !('start' in options || 'end' in options);
  /** Each source of lines: how to search it, and which options it takes. */
  const sources = {
    chunks: [(options) => searchLines(chunks(), either, options), (options) => isInOrder(options) && !options.fromEnd],
    'one chunk': [(options) => searchLines(haystack, either, options)],
  };
  if (isForwards(search)) await checkMatches('chunks', searchStream(chunks(), either, search));

  if (typeof haystack !== 'string') {
    const blob = new Blob(cut(haystack, [haystack.length >> (seed % 4), ...sizes]));
    const lying = understated(blob, sizes[0] % (blob.size + 1));
    const path = write('plain', haystack);
    const members = [haystack.subarray(0, sizes[1]), haystack.subarray(sizes[1])];
    const packed = write('packed', Buffer.concat(members.map((member) => gzipSync(member, { level: seed % 2 }))));
    const oneMember = gzipSync(haystack, { level: seed % 2 });
    const packedSource = () => (seed % 3 ? new Blob([oneMember]) : reused(cut(Buffer.from(oneMember), sizes)));
    const takenByGzip = (options) => isInOrder(options) && (!options.fromEnd || 'limit' in options);
    const threads = 1 + (seed % 3);
    await checkMatches('a file', searchFile(path, either, { ...search, threads }));
    await checkMatches('an array', searchParallel(haystack, either, { ...search, threads }));
    same('countFile', await countFile(path, either, { ...search, threads }), starts.length);
    if (isForwards(search)) {
      await checkMatches('an understated Blob', searchStream(lying, either, search));
      await checkMatches('gzip', searchFile(packed, either, { ...search, gunzip: true }));
      await checkMatches('a gzip Blob or stream', searchStream(packedSource(), either, { ...search, gunzip: true }));
    }
    Object.assign(sources, {
      'a Blob': [(options) => searchLines(blob, either, options)],
      'an understated Blob': [
        (options) => searchLines(lying, either, options),
        (options) => isForwards(options) || blob.size <= 1 << 20,
      ],
      'a file': [(options) => searchFileLines(path, either, { ...options, threads })],
      gzip: [(options) => searchFileLines(packed, either, { ...options, gunzip: true }), takenByGzip],
      'a gzip Blob or stream': [
        (options) => searchLines(packedSource(), either, { ...options, gunzip: true }),
        takenByGzip,
      ],
    });
  }

  for (const options of usableLineOptions(either, given)) {
    const expected = withinMaxLength(answers.linesWith(options), options);
    for (const [source, [find, takes = () => true]] of Object.entries(sources))
      if (takes(options))
        same(`lines of ${source} with ${JSON.stringify(options)}`, await untilError(find(options)), expected);
  }
}
