// Where needles occur with a folding, from the three steps of docs/search.md. It shares with the library only what one
// character folds to, which test/api/folding.test.ts has a table for.
import { foldCharacter } from '../../src/common/fold-character';
import { characterAt, wordSides } from './oracle';

const CHARACTER =
  /\p{RI}\p{RI}|.(?:\u200d\p{ExtPict}|\p{M}|\p{EMod}|\u200d|[\u1160-\u11ff]|\uff9e|\uff9f|[\u{e0020}-\u{e007f}]){0,30}/gsu;

/** The stretches that a match cannot leave, each as its code points and their offsets. */
function stretchesOf(haystack, encoding, byLine) {
  const stretches = [[]];
  for (let at = 0; at < haystack.length; ) {
    const unit = typeof haystack !== 'string' && encoding.startsWith('utf16') ? 2 : 1;
    const [text, size] = characterAt(haystack, at, haystack.length, encoding) ?? ['', unit];
    const current = stretches.at(-1);
    if (byLine && text === '\n' && current.at(-1)?.text === '\r') current.pop();
    if (text === '' || (byLine && text === '\n')) stretches.push([]);
    else current.push({ text, start: at, end: at + size });
    at += size;
  }
  return stretches;
}

const split = (text) => text.match(CHARACTER) ?? [];

/** Steps 1 and 2, as a function from a character to the code points that are kept. It remembers its answers. */
function characterFolder({ map = {}, skip = '', ...mode }) {
  const stepOne = (text) => split(text).flatMap((character) => [...foldCharacter(character, mode)]);
  const mapped = new Map(Object.entries(map).map(([key, value]) => [stepOne(key)[0], stepOne(value)]));
  const skipped = typeof skip === 'string' ? stepOne(skip) : undefined;
  const known = new Map();
  const fold = (character) =>
    stepOne(character)
      .flatMap((folded) => mapped.get(folded) ?? [folded])
      .filter((each) => !(skipped ? skipped.includes(each) : skip.test(each)));
  return (character) => known.get(character) ?? known.set(character, fold(character)).get(character);
}

/** The code points that are kept, each with the offsets of its character. */
function foldStretch(codePoints, { matchWhiteSpace }, fold) {
  const kept = [];
  let next = 0;
  for (const character of split(codePoints.map(({ text }) => text).join(''))) {
    const { start } = codePoints[next];
    next += [...character].length;
    for (const each of fold(character)) {
      const text = !matchWhiteSpace && /\s/.test(each) ? ' ' : each;
      if (matchWhiteSpace || text !== ' ' || kept.at(-1)?.text !== ' ')
        kept.push({ text, start, end: codePoints[next - 1].end });
    }
  }
  return kept;
}

/** A needle's folded code points. */
export function oracleFold(text, rules) {
  return foldStretch(stretchesOf(text)[0], rules, characterFolder(rules)).map((each) => each.text);
}

/** For the last argument of `oracleSet`. `rules` is what `createFolding` is given. */
export function foldedOccurrences(rules, byLine = false) {
  const fold = characterFolder(rules);
  let stretches;
  return (haystack, needles, options) => {
    const { encoding = 'utf8', wholeWord } = options;
    const { before, after } = wordSides(options);
    stretches ??= stretchesOf(haystack, encoding, byLine).map((stretch) => foldStretch(stretch, rules, fold));
    const all = [];
    needles.forEach((given, needle) => {
      const sought = oracleFold(given, rules);
      for (const kept of sought.length > 0 ? stretches : []) {
        for (let first = 0, last = sought.length - 1; last < kept.length; first++, last++) {
          if (!sought.every((text, index) => kept[first + index].text === text)) continue;
          const { start } = kept[first];
          const { end } = kept[last];
          if (kept[first - 1]?.start === start || kept[last + 1]?.end === end) continue;
          if (!wholeWord) {
            all.push({ needle, start, end });
            continue;
          }
          const textOf = (same) =>
            kept
              .slice(first, last + 1)
              .filter(same)
              .map((each) => each.text)
              .join('');
          const [opening, closing] = [textOf((each) => each.start === start), textOf((each) => each.end === end)];
          const cutsWord =
            (before(haystack, start, encoding) && after(opening, 0)) ||
            (before(closing, closing.length) && after(haystack, end, encoding));
          if (!cutsWord) all.push({ needle, start, end });
        }
      }
    });
    return all;
  };
}
