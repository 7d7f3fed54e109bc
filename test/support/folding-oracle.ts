// Where needles occur with a folding, from the steps of docs/folding.md. It shares with the library only what one character
// folds to, which test/api/folded-letters.test.ts checks against the host's collator.
import { foldCharacter } from '../../src/common/fold-character';
import { characterAt, edgesOf, wordSides } from './oracle';

const CLUSTER =
  /\s|\p{RI}\p{RI}|.(?:\u200d\p{ExtPict}|\p{M}|\p{EMod}|\u200d|[\u1160-\u11ff]|\uff9e|\uff9f|[\u{e0020}-\u{e007f}]){0,30}/suy;
const SIGN_BLOCKS = /^[\u0900-\u109f\u1700-\u17ff\u1900-\u1aaf\u1b00-\u1c4f\ua800-\uabff]/;
const NUKTAS = [0x93c, 0x9bc, 0xa3c, 0xabc, 0xb3c, 0xc3c, 0xcbc];
const isSign = (text = '') => SIGN_BLOCKS.test(text) && /^\p{M}/u.test(text) && !NUKTAS.includes(text.charCodeAt(0));

const unitOf = (haystack, encoding) => (typeof haystack !== 'string' && encoding.startsWith('utf16') ? 2 : 1);

/** How many of these codes, which begin with ESC, are an escape sequence; 0 if none is. */
function escapeLength(codeAt) {
  const isIn = (at, least, most) => codeAt(at) >= least && codeAt(at) <= most;
  let at = 1;
  if (codeAt(1) === 0x5d) {
    while (![0x07, 0x0a, 0x1b, undefined].includes(codeAt(at))) at++;
    return codeAt(at) === 0x07 ? at + 1 : codeAt(at) === 0x1b && codeAt(at + 1) === 0x5c ? at + 2 : 0;
  }
  const isControl = codeAt(1) === 0x5b;
  if (isControl) for (at = 2; isIn(at, 0x30, 0x3f); ) at++;
  while (isIn(at, 0x20, 0x2f)) at++;
  return isIn(at, isControl ? 0x40 : 0x30, 0x7e) ? at + 1 : 0;
}

/** The text without its escape sequences, and the offset that each of its units had. */
function stripped(haystack, encoding) {
  const unit = unitOf(haystack, encoding);
  const codeAt = (at) => {
    if (at + unit > haystack.length) return undefined;
    if (unit === 1) return haystack.charCodeAt?.(at) ?? haystack[at];
    return encoding === 'utf16le' ? haystack[at] + haystack[at + 1] * 256 : haystack[at] * 256 + haystack[at + 1];
  };
  const offsets = [];
  for (let at = 0; at < haystack.length; ) {
    const length =
      at % unit === 0 && codeAt(at) === 0x1b ? escapeLength((index) => codeAt(at + index * unit)) * unit : 0;
    if (length > 0 && length <= 4096) at += length;
    else offsets.push(at++);
  }
  const units = offsets.map((at) => haystack[at]);
  return { text: typeof haystack === 'string' ? units.join('') : Uint8Array.from(units), offsets };
}

/** The stretches that a match cannot leave, each as its code points and their offsets. */
function stretchesOf(haystack, encoding, byLine) {
  const stretches = [[]];
  for (let at = 0; at < haystack.length; ) {
    const [text, size] = characterAt(haystack, at, haystack.length, encoding) ?? ['', unitOf(haystack, encoding)];
    const current = stretches.at(-1);
    if (byLine && text === '\n' && current.at(-1)?.text === '\r') current.pop();
    if (text === '' || (byLine && text === '\n')) stretches.push([]);
    else current.push({ text, start: at, end: at + size });
    at += size;
  }
  return stretches;
}

/** A sign begins a character, unless it is skipped, or merges with what is before it. */
function split(text, isKept = () => false) {
  const characters = [];
  for (let at = 0; at < text.length; at += characters.at(-1).length) {
    CLUSTER.lastIndex = at;
    let [character, ...marks] = CLUSTER.exec(text)[0];
    for (const mark of marks) {
      if (isSign(mark) && isKept(mark) && (character + mark).normalize() === character.normalize() + mark.normalize())
        break;
      character += mark;
    }
    characters.push(character);
  }
  return characters;
}

/** Steps 1 and 2, as a function from a character to the code points that are kept. It remembers its answers. */
function characterFolder({ map = {}, skip = '', locale: tag, ...rest }) {
  const mode = { ...rest, locale: tag && { tag, collator: new Intl.Collator(tag, { sensitivity: 'base' }) } };
  const stepOne = (text) => split(text).flatMap((character) => [...foldCharacter(character, mode)]);
  const asKey = (text) => (mode.matchCase ? text : text.toLocaleLowerCase(tag ?? 'en')).normalize();
  const standsAlone = (key) => stepOne(key).length !== 1 || /[\p{L}\p{N}]/u.test(stepOne(key)[0]);
  const mapped = new Map(
    Object.entries(map).map(([key, value]) => [standsAlone(key) ? asKey(key) : stepOne(key)[0], stepOne(value)]),
  );
  const skipped = typeof skip === 'string' ? stepOne(skip) : undefined;
  const known = new Map();
  const fold = (character) =>
    (mapped.get(asKey(character)) ?? stepOne(character).flatMap((folded) => mapped.get(folded) ?? [folded])).filter(
      (each) => !(skipped ? skipped.includes(each) : skip.test(each)),
    );
  return (character) => known.get(character) ?? known.set(character, fold(character)).get(character);
}

/** The code points that are kept, each with the offsets of its character. */
function foldStretch(codePoints, { matchWhiteSpace }, fold) {
  const isCarried = (index) => isSign(codePoints[index]?.text) && /\S/.test(codePoints[index - 1]?.text ?? '');
  const kept = [];
  let next = 0;
  for (const character of split(codePoints.map(({ text }) => text).join(''), (sign) => fold(sign).length > 0)) {
    const first = next;
    next += [...character].length;
    const place = {
      start: codePoints[first].start,
      end: codePoints[next - 1].end,
      isSign: isCarried(first),
      hasSign: isCarried(next),
    };
    for (const each of fold(character)) {
      const text = !matchWhiteSpace && /\s/.test(each) ? ' ' : each;
      if (matchWhiteSpace || text !== ' ' || kept.at(-1)?.text !== ' ') kept.push({ text, ...place });
    }
  }
  return kept;
}

/** A needle's folded code points. */
export function oracleFold(needle, rules) {
  const text = rules.skipAnsi ? stripped(needle).text : needle;
  return foldStretch(stretchesOf(text)[0], rules, characterFolder(rules)).map((each) => each.text);
}

function cutsWord(match, text, options) {
  const { encoding = 'utf8' } = options;
  const { before, after } = wordSides(options);
  const { atWordStart, atWordEnd } = edgesOf(options);
  const [first, last] = [match[0], match.at(-1)];
  const foldedOf = ({ start }) => match.flatMap((each) => (each.start === start ? each.text : [])).join('');
  if (atWordStart && before(text, first.start, encoding) && after(foldedOf(first), 0)) return true;
  if (!atWordEnd || !after(text, last.end, encoding)) return false;
  return (
    last.hasSign || (last.isSign ? before(text, last.end, encoding) : before(foldedOf(last), foldedOf(last).length))
  );
}

/** For the last argument of `oracleSet`. `rules` is what `createFolding` is given. */
export function foldedOccurrences(rules, byLine = false) {
  const fold = characterFolder(rules);
  let source;
  let stretches;
  return (haystack, needles, options) => {
    const { encoding = 'utf8' } = options;
    source ??= rules.skipAnsi ? stripped(haystack, encoding) : { text: haystack };
    stretches ??= stretchesOf(source.text, encoding, byLine).map((stretch) => foldStretch(stretch, rules, fold));
    const original = (offset) => source.offsets?.[offset] ?? offset;
    const all = [];
    needles.forEach((given, needle) => {
      const sought = oracleFold(given, rules);
      for (const kept of sought.length > 0 ? stretches : []) {
        for (let first = 0, last = sought.length - 1; last < kept.length; first++, last++) {
          if (!sought.every((text, index) => kept[first + index].text === text)) continue;
          const { start } = kept[first];
          const { end } = kept[last];
          if (kept[first - 1]?.start === start || kept[last + 1]?.end === end || kept[first].isSign) continue;
          if (!cutsWord(kept.slice(first, last + 1), source.text, options))
            all.push({ needle, start: original(start), end: original(end - 1) + 1 });
        }
      }
    });
    return all;
  };
}
