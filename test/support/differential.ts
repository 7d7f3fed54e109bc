// One random case of any kind, checked in memory on every backend against the oracle. `npm run fuzz` runs it for longer.
// It also runs in browsers, on strings, so it must not import from Node.
import { checkLineOptions, LineList } from '../../src/common/lines';
import { backend as bestBackend, compile, compileSet } from '../../src/index';
import { createSplitJob, lineTasks, toCompiledPattern } from '../../src/library';
import { cut } from './data';
import { foldedOccurrences } from './folding-oracle';
import { BACKENDS, encodeText, occurrencesOf, oracleLines, oracleLinesWith, oraclePieces, oracleSet } from './oracle';
import { makeCase } from './random-case';

const startsOf = (matches) => matches.map((match) => match.start);
/** Bytes as a string with a character for each, so that both kinds of haystack can be joined and compared alike. */
const flat = (text) => (typeof text === 'string' ? text : Buffer.from(text).toString('latin1'));

/** Gives each chunk to `push`, and then writes over it, as its owner may. */
function pushAll({ haystack, sizes }, push) {
  return cut(haystack, sizes).map((chunk) => {
    const result = push(chunk);
    chunk.fill?.(0x0a);
    return result;
  });
}

function checkScanner(same, scanner, given, { streamed }) {
  const { needles } = given;
  const { wholeWord, atWordStart, atWordEnd, folding, exceptions } = given.compileOptions;
  const starts = [];
  const found = [];
  let settled = 0;
  const take = (hits, earlierPosition) => {
    for (const [index, start] of (hits.starts ?? hits).entries()) {
      if (start < settled) same('a start before settled', start, settled);
      const isLate = streamed[starts.length]?.end <= earlierPosition;
      if (needles.length === 1 && !wholeWord && !atWordStart && !atWordEnd && !folding && !exceptions && isLate)
        same('a late match', start, undefined);
      starts.push(start);
      found.push(hits.needles?.[index] ?? 0);
    }
  };
  pushAll(given, (chunk) => {
    const { position } = scanner;
    take(scanner.push(chunk), position);
    if (scanner.settled < settled) same('settled going back', scanner.settled, settled);
    settled = scanner.settled;
  });
  take(scanner.end(), Infinity);
  same('scanner starts', starts, startsOf(streamed));
  same(
    'scanner needles',
    found,
    streamed.map((match) => match.needle),
  );
}

function checkReplacing(same, matcher, given, { expected, plain, overlapped }) {
  const { haystack, compileOptions, scannerOptions, bounds } = given;
  const inserted = (text) => flat(compileOptions.encoding ? encodeText(text, compileOptions.encoding) : text);
  const masked = (matches) => oraclePieces(haystack, matches).map(flat).join(inserted('<é>'));
  same('replaceAll', flat(matcher.replaceAll(haystack, '<é>', { ...scannerOptions, ...bounds })), masked(expected));
  const { overlapping } = scannerOptions;
  const replacer = matcher.replacer('<é>', { overlapping });
  const inChunks = (each) => pushAll(given, (chunk) => flat(each.push(chunk))).join('') + flat(each.end());
  same('replacer', inChunks(replacer), masked(overlapping ? overlapped : plain));
  if (bounds.limit !== undefined) {
    const limited = (overlapping ? overlapped : plain).slice(0, bounds.limit);
    same(
      'replacer with a limit',
      inChunks(matcher.replacer('<é>', { overlapping, limit: bounds.limit })),
      masked(limited),
    );
  }
  const middle = haystack.length >> 1;
  const halves = flat(replacer.push(haystack.slice(0, middle))) + flat(replacer.end(haystack.slice(middle)));
  same('replacer given its last chunk by end', halves, masked(overlapping ? overlapped : plain));
  const seen = [];
  const echo = (text, match) => seen.push(match) && text;
  same('replacer with a function', [inChunks(matcher.replacer(echo)), seen.splice(0)], [flat(haystack), plain]);
  if (!overlapping) return;
  const runs = [];
  for (const match of overlapped.toSorted((a, b) => a.start - b.start || b.end - a.end || a.needle - b.needle)) {
    if (match.start < runs.at(-1)?.end) runs.at(-1).end = Math.max(runs.at(-1).end, match.end);
    else runs.push({ ...match });
  }
  same(
    'runs given to a replacer',
    [inChunks(matcher.replacer(echo, { overlapping })), seen.splice(0)],
    [flat(haystack), runs],
  );
  same(
    'runs given by replaceAll',
    [flat(matcher.replaceAll(haystack, echo, { overlapping })), seen],
    [flat(haystack), runs],
  );
}

function checkSplitting(same, matcher, given, { plain }) {
  const { limit } = given.bounds;
  const pieces = oraclePieces(given.haystack, plain.slice(0, limit)).map(flat);
  same('split', matcher.split(given.haystack, { limit }).map(flat), pieces);
  const job = createSplitJob('splitStream', matcher, { limit });
  const records = [];
  const drain = () => {
    for (let record = job.nextRecord(); record !== undefined; record = job.nextRecord()) records.push(flat(record));
  };
  pushAll(given, (chunk) => drain(job.feed(chunk)));
  drain(job.end());
  same('split in chunks', records, given.haystack.length ? pieces : []);
}

/** `fromEnd` is refused if a needle or an exception holds a line feed. */
export function usableLineOptions(matcher, { lineOptions }) {
  return lineOptions.map((each) => (toCompiledPattern(matcher).holdsLineFeed() ? { ...each, fromEnd: false } : each));
}

function checkLines(same, matcher, given, { lines, linesWith }) {
  const { limit } = given.bounds;
  same('lines', [...matcher.lines(given.haystack, { limit })], lines.slice(0, limit));
  const pattern = toCompiledPattern(matcher);
  for (const { maxLength: _, cutLongLines: __, ...options } of usableLineOptions(matcher, given))
    same('lines with options', [...matcher.lines(given.haystack, options)], linesWith(options));
  const list = new LineList(pattern.options.encoding, { hasContext: false });
  const [job] = lineTasks(pattern, checkLineOptions({ maxLength: Infinity }, pattern, undefined), list);
  const batches = [...pushAll(given, (chunk) => [...list.batchesOf(job.feed(chunk))]), [...list.batchesOf(job.end())]];
  same('lines in chunks', batches.flat(2), lines);
  if (pattern.holdsLineFeed() || given.compileOptions.encoding?.startsWith('utf16')) return;
  const lastLineFeed = flat(given.haystack).lastIndexOf('\n');
  const unfinished = lines.filter((line) => line.start > lastLineFeed);
  same('lines that wait for the end', batches.at(-1).flat(), unfinished);
}

function checkNeedle(
  same,
  matcher,
  { haystack, compileOptions, scannerOptions, bounds },
  { expected, every, anywhere },
) {
  const options = { ...scannerOptions, ...bounds };
  same('findAll', [...matcher.findAll(haystack, options)], startsOf(expected));
  same('count', matcher.count(haystack, options), expected.length);
  same('indexOf', matcher.indexOf(haystack, options), expected[0]?.start ?? -1);
  same('lastIndexOf', matcher.lastIndexOf(haystack, options), expected.length ? every.at(-1).start : -1);
  if (compileOptions.folding && bounds.start > 0 && bounds.end === undefined && bounds.limit === undefined) {
    const last = anywhere().findLast((match) => match.start <= bounds.start);
    same('lastIndexOf from', matcher.lastIndexOf(haystack, bounds.start), last?.start ?? -1);
  }
  if (!options.align && bounds.end === undefined && bounds.limit === undefined && !(bounds.start < 0)) {
    same('indexOf from', matcher.indexOf(haystack, bounds.start), expected[0]?.start ?? -1);
  }
}

function checkSet(same, set, { haystack, compileOptions, scannerOptions, bounds }, { expected, plain }) {
  same('set matches without options', [...set.matches(haystack)], plain);
  same('set findAll without options', [...set.findAll(haystack).starts], startsOf(plain));
  if (compileOptions.folding)
    same(
      'ends',
      [...set.findAll(haystack).ends],
      plain.map((match) => match.end),
    );
  same('set count without options', [set.count(haystack), set.includes(haystack)], [plain.length, plain.length > 0]);
  same(
    'set replaceAll without options',
    flat(set.replaceAll(haystack, '')),
    oraclePieces(haystack, plain).map(flat).join(''),
  );
  const options = { ...scannerOptions, ...bounds };
  same('set matches', [...set.matches(haystack, options)], expected);
  same('set count', set.count(haystack, options), expected.length);
  same('set includes', set.includes(haystack, options), expected.length > 0);
}

/** Finding the occurrences is the slow part of the oracle, and does not depend on the options of a search. */
function remembering(find) {
  const known = new Map();
  return (haystack, needles, options) =>
    known.get(needles) ?? known.set(needles, find(haystack, needles, options)).get(needles);
}

function answersFor({ haystack, needles, rules, compileOptions, scannerOptions, bounds }) {
  const known = new Map();
  const find = remembering(rules ? foldedOccurrences(rules) : occurrencesOf);
  const findInLines = rules ? remembering(foldedOccurrences(rules, true)) : find;
  const inLinesFrom = (start) => oracleSet(haystack, needles, { ...compileOptions, start }, findInLines);
  const matchesWith = (options) => {
    const key = JSON.stringify(options);
    if (!known.has(key)) known.set(key, oracleSet(haystack, needles, { ...compileOptions, ...options }, find));
    return known.get(key);
  };
  const everyLine = oracleLines(haystack, undefined, compileOptions.encoding);
  const plain = matchesWith({ overlapping: false });
  return {
    plain,
    overlapped: scannerOptions.overlapping && matchesWith({ overlapping: true }),
    expected: matchesWith({ ...scannerOptions, ...bounds }),
    anywhere: () => matchesWith({ overlapping: true }),
    streamed: matchesWith(scannerOptions),
    every: needles.length === 1 && matchesWith({ ...scannerOptions, ...bounds, overlapping: true, limit: undefined }),
    lines: oracleLines(haystack, inLinesFrom(0), compileOptions.encoding),
    linesWith: (options) => oracleLinesWith(everyLine, haystack, inLinesFrom, options, compileOptions.encoding),
  };
}

function isSame(left, right) {
  if (typeof left !== 'object' || typeof right !== 'object' || !left || !right) return Object.is(left, right);
  if (left.constructor !== right.constructor) return false;
  if (Array.isArray(left)) return left.length === right.length && left.every((item, at) => isSame(item, right[at]));
  const keys = Object.keys(left);
  return (
    keys.length === Object.keys(right).length && keys.every((key) => key in right && isSame(left[key], right[key]))
  );
}

/** Fails at the first difference, and shows only that, since the lists may be long. */
export function assertSame(actual, wanted, label) {
  if (isSame(actual, wanted)) return;
  const isList = (Array.isArray(actual) && Array.isArray(wanted)) || typeof actual === 'string';
  let at = 0;
  while (isList && at < actual.length && isSame(actual[at], wanted[at])) at++;
  const shown = (value) => JSON.stringify(isList ? value.slice(at, at + (typeof value === 'string' ? 60 : 1)) : value);
  throw new Error(`${label}: at ${at}, got ${shown(actual)?.slice(0, 300)} for ${shown(wanted)?.slice(0, 300)}`);
}

/** A long text gets one backend, so that there is time for many. */
const MAX_TEXT_FOR_ALL_BACKENDS = 30_000;

/** The case's pattern on each backend, with a function that compares an answer with the oracle's. */
function patternsOf({ haystack, needles, compileOptions }, seed) {
  const usable = bestBackend() === 'wasm' ? BACKENDS : ['auto'];
  const backends = haystack.length > MAX_TEXT_FOR_ALL_BACKENDS ? [usable[seed % usable.length]] : usable;
  return backends.map((backend) => {
    const options = { ...compileOptions, backend };
    const set = compileSet(needles, options);
    const matcher = needles.length === 1 && !options.exceptions ? compile(needles[0], options) : undefined;
    const same = (what, actual, wanted) => assertSame(actual, wanted, `${what} on ${backend}, seed ${seed}`);
    return { set, matcher, either: seed % 4 === 0 ? set : (matcher ?? set), same };
  });
}

/** Throws if any job that works in memory disagrees with the oracle. */
export function checkCase(seed, asText = false, isString = false) {
  const given = makeCase(seed, asText, isString);
  const answers = answersFor(given);
  const patterns = patternsOf(given, seed);
  for (const { set, matcher, either, same } of patterns) {
    checkSet(same, set, given, answers);
    if (matcher) checkNeedle(same, matcher, given, answers);
    checkScanner(same, either.scanner(given.scannerOptions), given, answers);
    for (const check of [checkReplacing, checkSplitting, checkLines]) check(same, either, given, answers);
  }
  return { given, answers, patterns };
}
