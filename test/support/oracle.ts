// What every search must return, written from the definitions and sharing no code with the library.

export const BACKENDS = ['wasm', 'js', 'auto'] as const;

export function encodeText(text, encoding = 'utf8') {
  const bytes = Buffer.from(text, encoding === 'utf16be' ? 'utf16le' : encoding);
  return encoding === 'utf16be' ? bytes.swap16() : bytes;
}

const caseless = new Map();

const utf8LengthOf = (character) =>
  [0, 0x80, 0x800, 0x10000].filter((least) => character.codePointAt(0) >= least).length;

function sameIgnoringCase(left, right) {
  if (left === right) return true;
  if (!caseless.has(left)) caseless.set(left, new RegExp(`^\\u{${left.codePointAt(0).toString(16)}}$`, 'iu'));
  return utf8LengthOf(left) === utf8LengthOf(right) && caseless.get(left).test(right);
}

/** Decoding is slow, so each answer is kept under its encoding and the bytes that it was worked out from. */
const decoded = { utf8: new Map(), utf16le: new Map(), utf16be: new Map(), latin1: new Map() };

/** The valid character that starts at `at` and ends by `end`, with its size; or undefined. */
export function characterAt(text, at, end, encoding) {
  if (typeof text === 'string') {
    const [character] = text.slice(at, Math.min(end, at + 2));
    return [character, character.length];
  }
  let key = 1;
  for (let index = at; index < Math.min(end, at + 4); index++) key = key * 256 + text[index];
  const known = decoded[encoding];
  if (!known.has(key)) known.set(key, decodeCharacter(text, at, end, encoding));
  return known.get(key);
}

function decodeCharacter(text, at, end, encoding) {
  for (let size = 1; size <= 4 && at + size <= end; size++) {
    const bytes = Buffer.from(text.subarray(at, at + size));
    if (encoding.startsWith('utf16') && size % 2) continue;
    const character =
      encoding === 'utf16be' ? Buffer.from(bytes).swap16().toString('utf16le') : bytes.toString(encoding);
    if (character.isWellFormed() && encodeText(character, encoding).equals(bytes)) return [character, size];
  }
  return undefined;
}

function spell(needle, { ignoreCase, encoding = 'utf8' }) {
  const letters = [];
  for (let at = 0; ignoreCase && at < needle.length; ) {
    const [character, size] = characterAt(needle, at, needle.length, encoding) ?? [
      '',
      encoding.startsWith('utf16') ? 2 : 1,
    ];
    letters.push({ at, size: Math.min(size, needle.length - at), character });
    at += size;
  }
  return letters;
}

function sameUnits(haystack, start, needle, from, to) {
  for (let index = from; index < to; index++) if (haystack[start + index] !== needle[index]) return false;
  return true;
}

function occursAt(haystack, start, needle, letters, { ignoreCase, encoding = 'utf8' }) {
  if (!ignoreCase) return sameUnits(haystack, start, needle, 0, needle.length);
  return letters.every(({ at, size, character }) => {
    if (sameUnits(haystack, start, needle, at, at + size)) return true;
    const other = character && characterAt(haystack, start + at, start + at + size, encoding);
    return other && other[1] === size && sameIgnoringCase(character, other[0]);
  });
}

const WORD = /^(?![\p{scx=Hani}\p{scx=Hira}\p{scx=Kana}\p{sc=Thai}\p{sc=Laoo}\p{sc=Khmr}\p{sc=Mymr}])[\p{L}\p{N}_]$/u;
const isMark = (character) => /^(\p{M}|ﾞ|ﾟ)$/u.test(character);
const isFormat = (character) => /^(?!\u200b)\p{Cf}$/u.test(character);

/** The valid character that ends at `at`, with its size; or undefined. */
function characterBefore(text, at, encoding) {
  for (const size of [4, 3, 2, 1]) {
    const found = size <= at && characterAt(text, at - size, at, encoding);
    if (found?.[1] === size) return found;
  }
  return undefined;
}

/** The first character on one side that is not to be passed, if no more than 30 come before it. */
function firstBeyond(text, from, direction, encoding, isPassed) {
  for (let at = from, passed = 0; passed <= 30 && (direction < 0 || at < text.length); passed++) {
    const found = direction < 0 ? characterBefore(text, at, encoding) : characterAt(text, at, text.length, encoding);
    if (!found || !isPassed(found[0])) return found?.[0] ?? '';
    at += found[1] * direction;
  }
  return '';
}

/** Whether a word goes on right after `at`, and whether one comes right before it. */
export function wordSides({ wordCharacters = '', nonWordCharacters = '' }) {
  const isOwn = (character) => [...wordCharacters, ...nonWordCharacters].includes(character);
  const isWord = (character) =>
    isOwn(character) ? wordCharacters.includes(character) : WORD.test(character) && !isMark(character);
  const isUnseen = (character) => !isOwn(character) && isFormat(character);
  const isAttached = (character) => !isOwn(character) && isMark(character);
  return {
    after(text, at, encoding) {
      const next = firstBeyond(text, at, 1, encoding, isUnseen);
      return isWord(next) || isAttached(next);
    },
    before: (text, at, encoding) =>
      isWord(firstBeyond(text, at, -1, encoding, (each) => isAttached(each) || isUnseen(each))),
  };
}

function isInsideWord(text, at, encoding, sides = wordSides({})) {
  return sides.after(text, at, encoding) && sides.before(text, at, encoding);
}

export const edgesOf = ({ wholeWord, atWordStart, atWordEnd }) => ({
  atWordStart: Boolean(wholeWord || atWordStart),
  atWordEnd: Boolean(wholeWord || atWordEnd),
});

export function occurrencesOf(haystack, needles, options) {
  const { encoding = 'utf8' } = options;
  const isString = typeof haystack === 'string';
  const unit = !isString && encoding.startsWith('utf16') ? 2 : 1;
  const sides = wordSides(options);
  const searched = isString ? haystack : Buffer.from(haystack.buffer, haystack.byteOffset, haystack.length);
  const all = [];
  for (const [needle, given] of needles.entries()) {
    const units = !isString && typeof given === 'string' ? encodeText(given, encoding) : given;
    const letters = spell(units, options);
    // Long texts would take too long if the host did not skip to where the needle's first units are.
    const opening = options.ignoreCase ? undefined : units.slice(0, 2);
    const next = (from) => (opening?.length ? searched.indexOf(opening, from) : from);
    for (let start = next(0); start >= 0 && start + units.length <= haystack.length; start = next(start + 1)) {
      const end = start + units.length;
      if (start % unit !== 0 || !occursAt(haystack, start, units, letters, options)) continue;
      const edges = [edgesOf(options).atWordStart && start, edgesOf(options).atWordEnd && end];
      const cutsWord = edges.some((at) => at !== false && isInsideWord(haystack, at, encoding, sides));
      if (!cutsWord) all.push({ needle, start, end });
    }
  }
  return all;
}

const reaches = new WeakMap();

/** For each offset, the furthest end of the occurrences that start by there. */
function reachOf(occurrences, length) {
  if (occurrences.length === 0) return [];
  if (reaches.has(occurrences)) return reaches.get(occurrences);
  const reach = new Int32Array(length + 1).fill(-1);
  for (const { start, end } of occurrences) reach[start] = Math.max(reach[start], end);
  for (let at = 1; at <= length; at++) reach[at] = Math.max(reach[at], reach[at - 1]);
  reaches.set(occurrences, reach);
  return reach;
}

/** Every match of every needle, as { needle, start, end }, in the order that a set reports them. */
export function oracleSet(haystack, needles, options = {}, findOccurrences = occurrencesOf) {
  const { overlapping = false, align = 1, limit = Infinity, exceptions = [] } = options;
  const clamp = (position) =>
    position < 0 ? Math.max(0, haystack.length + position) : Math.min(position, haystack.length);
  const [from, to] = [clamp(options.start ?? 0), clamp(options.end ?? Infinity)];
  const excepted = exceptions.length > 0 ? findOccurrences(haystack, exceptions, options) : [];
  const exceptedUpTo = reachOf(excepted, haystack.length);
  const all = findOccurrences(haystack, needles, options).filter(
    ({ start, end }) => start >= from && end <= to && start % align === 0 && !(end <= exceptedUpTo[start]),
  );
  return chooseAmong(all, overlapping, limit);
}

/** For a list too long for `oracleSet`, and a string or ASCII text: looks up every stretch of the text that could be a needle. */
export function oracleList(text, needles, { overlapping = false, wholeWord = false } = {}) {
  const indexesOf = new Map();
  for (const [index, needle] of needles.entries()) indexesOf.set(needle, [...(indexesOf.get(needle) ?? []), index]);
  const all = [];
  for (const length of new Set(needles.map((needle) => needle.length))) {
    for (let start = 0, end = length; end <= text.length; start++, end++) {
      const indexes = indexesOf.get(text.slice(start, end));
      if (!indexes || (wholeWord && (isInsideWord(text, start) || isInsideWord(text, end)))) continue;
      for (const needle of indexes) all.push({ needle, start, end });
    }
  }
  return chooseAmong(all, overlapping, Infinity);
}

function chooseAmong(all, overlapping, limit) {
  if (overlapping) return all.sort((a, b) => a.end - b.end || a.start - b.start || a.needle - b.needle).slice(0, limit);
  let free = 0;
  const chosen = [];
  for (const match of all.sort((a, b) => a.start - b.start || b.end - a.end || a.needle - b.needle)) {
    if (match.start < free) continue;
    chosen.push(match);
    free = match.end;
  }
  return chosen.slice(0, limit);
}

export function oracle(haystack, needle, options = {}) {
  return oracleSet(haystack, [needle], options).map((match) => match.start);
}

/** The text between matches. Matches that overlap one another count as one. */
export function oraclePieces(haystack, matches) {
  const pieces = [];
  let from = 0;
  for (const { start, end } of matches.toSorted((a, b) => a.start - b.start)) {
    if (start >= from) pieces.push(haystack.slice(from, start));
    from = Math.max(from, end);
  }
  return [...pieces, haystack.slice(from)];
}

const decoders = {};

function decodeText(bytes, encoding = 'utf8') {
  if (encoding === 'latin1') return Buffer.from(bytes).toString('latin1');
  decoders[encoding] ??= new TextDecoder(encoding.replace('utf', 'utf-'), { ignoreBOM: true });
  return decoders[encoding].decode(bytes);
}

/** The lines in which one of the matches starts. Without matches, every line. */
export function oracleLines(haystack, matches, encoding = 'utf8') {
  const isString = typeof haystack === 'string';
  const unit = !isString && encoding.startsWith('utf16') ? 2 : 1;
  const feeds = oracle(haystack, '\n', { encoding });
  const returns = new Set(oracle(haystack, '\r', { encoding }));
  let next = 0;
  return [...feeds, haystack.length].flatMap((feed, index) => {
    const start = index === 0 ? 0 : feeds[index - 1] + unit;
    const first = next;
    while (matches?.[next]?.start < feed + unit) next++;
    if (matches ? next === first : start === haystack.length) return [];
    const end = index < feeds.length && feed > start && returns.has(feed - unit) ? feed - unit : feed;
    const text = isString ? haystack.slice(start, end) : decodeText(haystack.subarray(start, end), encoding);
    return [{ number: index + 1, start, end, text: index === 0 ? text.replace(/^\ufeff/, '') : text }];
  });
}

/** Tries each cut from `maxLength` down, and takes the first that leaves a beginning of the line's text. */
function cutLine(line, haystack, maxLength, encoding) {
  if (line.end - line.start <= maxLength) return { ...line, isCut: false };
  const decode = (piece) => (typeof piece === 'string' ? piece : decodeText(piece, encoding));
  // With its byte-order mark, or a piece of that could pass for an invalid byte after it.
  const whole = decode(haystack.slice(line.start, line.end));
  for (let end = line.start + maxLength; ; end--) {
    const kept = haystack.slice(line.start, end);
    const decoded = decode(kept);
    const text = line.start === 0 ? decoded.replace(/^\ufeff/, '') : decoded;
    const splitsPair = whole.codePointAt(decoded.length - 1) > 0xffff;
    const splitsUnit = typeof kept !== 'string' && encoding?.startsWith('utf16') && kept.length % 2 === 1;
    if (whole.startsWith(decoded) && !splitsPair && !splitsUnit) return { ...line, text, isCut: true };
  }
}

/** What the options of `lines` make of a text. `matchesFrom` gives the matches of a search that begins at an offset. */
export function oracleLinesWith(everyLine, haystack, matchesFrom, options, encoding) {
  const { invert = false, linesBefore, linesAfter, fromEnd, limit = Infinity, maxLength = Infinity } = options;
  const { length } = haystack;
  const clamp = (position) => (position < 0 ? Math.max(0, length + position) : position);
  const lines = everyLine
    .filter(({ start }) => start >= clamp(options.start ?? 0) && start < clamp(options.end ?? Infinity))
    .map((line) => (options.cutLongLines ? cutLine(line, haystack, maxLength, encoding) : line));
  const matching = new Set();
  let holder = 0;
  for (const { start } of matchesFrom(lines[0]?.start ?? 0)) {
    while (everyLine[holder + 1]?.start <= start) holder++;
    matching.add(everyLine[holder].start);
  }
  if (fromEnd) lines.reverse();
  const isSelected = ({ start, end, text }) => {
    if (!matching.has(start) || !options.lineFilter) return matching.has(start) !== invert;
    // A line that is too long to be judged is an error, as one that is selected is.
    return (end - start > maxLength && !options.cutLongLines) || Boolean(options.lineFilter(text)) !== invert;
  };
  const selected = new Set([...lines.keys()].filter((index) => isSelected(lines[index])).slice(0, limit));
  const [ahead = 0, behind = 0] = fromEnd ? [linesAfter, linesBefore] : [linesBefore, linesAfter];
  const isGiven = new Uint8Array(lines.length);
  for (const index of selected) isGiven.fill(1, Math.max(0, index - ahead), index + behind + 1);
  const hasContext = linesBefore !== undefined || linesAfter !== undefined;
  return [...lines.keys()]
    .filter((index) => isGiven[index])
    .map((index) => {
      const { start, end, text, isCut } = lines[index];
      const line = { number: fromEnd ? -index - 1 : index + 1, start, end, text };
      return Object.assign(line, hasContext && { isContext: !selected.has(index) }, options.cutLongLines && { isCut });
    });
}
