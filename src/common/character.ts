// What a reader takes for one character: a code point with the marks that follow it. No match begins or ends inside one.
//
// In the scripts of India and South-East Asia, an ending often begins with a mark on the stem's last letter: `किताबें` is `किताब`
// and `ें`. So such a mark, which is called a sign here, is a character of its own. A match may end before it, but not begin with it.
import { isOfClass, lazyRegExp } from './text';

export const ZERO_WIDTH_JOINER = 0x200d;
const JOINS = '[\\p{M}\\p{Emoji_Modifier}\\u200d\\u1160-\\u11ff\\uff9e\\uff9f\\u{e0020}-\\u{e007f}]';
const PICTOGRAPH = '\\p{Extended_Pictographic}';
/** Two of these make a flag. */
const FLAG_LETTER = '\\p{RI}';

/** The dot under a consonant in the scripts of India. It is an accent, and no sign. */
export const NUKTA = '[\\u093c\\u09bc\\u0a3c\\u0abc\\u0b3c\\u0c3c\\u0cbc]';
const FIRST_SIGN = 0x900;
/** The blocks of those scripts. */
const SIGN_BLOCKS =
  '[\\u0900-\\u109f\\u1700-\\u17ff\\u1900-\\u1aaf\\u1b00-\\u1c4f\\ua800-\\uabff\\u{11000}-\\u{11fff}]';

/** The signs that Unicode composes with some letter or sign before them. */
const COMPOSING_SIGN =
  /\u09be|\u09d7|\u0b3e|\u0b56|\u0b57|\u0bbe|\u0bd7|\u0cc2|\u0cd5|\u0cd6|\u0d3e|\u0d57|\u0dcf|\u0ddf|\u102e|\u1b35/;

const MOSTLY = 1;
const AS_SIGN = 2;
const AFTER_JOINER = 3;
const NEVER = 4;
/** How each code point joins the one before it; 0 where that has not been asked yet. */
let joinings: Uint8Array | undefined;

function joiningCodeOf(codePoint: number): number {
  joinings ??= new Uint8Array(0x110000);
  if (joinings[codePoint] === 0) {
    const text = String.fromCodePoint(codePoint);
    if (joinsPrevious(text, 0) || isOfClass(text, FLAG_LETTER))
      joinings[codePoint] = isOfClass(text, SIGN_BLOCKS) && !isOfClass(text, NUKTA) ? AS_SIGN : MOSTLY;
    else joinings[codePoint] = isOfClass(text, PICTOGRAPH) ? AFTER_JOINER : NEVER;
  }
  return joinings[codePoint];
}

/** When a code point belongs to the character before it. A negative number stands for none. */
export function joiningOf(codePoint: number): 'mostly' | 'after a joiner' | 'never' {
  const code = codePoint < 0x80 ? NEVER : joiningCodeOf(codePoint);
  return code === NEVER ? 'never' : code === AFTER_JOINER ? 'after a joiner' : 'mostly';
}

export function joinsPrevious(text: string, index: number): boolean {
  const joiner = lazyRegExp(JOINS, 'uy');
  joiner.lastIndex = index;
  return joiner.test(text);
}

export function isSign(codePoint: number): boolean {
  return codePoint >= FIRST_SIGN && joiningCodeOf(codePoint) === AS_SIGN;
}

/** Whether a mark after this code point is on it. A negative number or NaN stands for none. */
export function takesMarks(codePoint: number): boolean {
  return codePoint >= 0 && String.fromCodePoint(codePoint).trim() !== '';
}

let oneCluster: RegExp | undefined;

/** The bound keeps a flood of marks from making one enormous. Nothing joins white space, so a stream need not wait after that. */
function clusterPattern(): RegExp {
  oneCluster ??= new RegExp(`\\s|${FLAG_LETTER}{2}|[^](?:\\u200d${PICTOGRAPH}|${JOINS}){0,30}`, 'guy');
  return oneCluster;
}

/** Splits text into code points with all their marks, signs too. */
export function clustersOf(text: string): string[] {
  return text.match(clusterPattern()) ?? [];
}

export function clusterAt(text: string, index: number): string {
  const pattern = clusterPattern();
  pattern.lastIndex = index;
  return (pattern.exec(text) as RegExpExecArray)[0];
}

/** Whether a mark begins a new character. A sign does not if Unicode would merge it with what comes before, or move it there. */
export function standsApart(before: string, mark: string): boolean {
  return isSign(mark.codePointAt(0) as number) && (before + mark).normalize() === before.normalize() + mark.normalize();
}

/** Whether a code point below U+10000 stands apart whatever comes before it. No mark sorts after U+0345, so any that can move does. */
export function alwaysStandsApart(mark: string): boolean {
  return standsApart('\u0345', mark) && !COMPOSING_SIGN.test(mark);
}

/** The first character of a cluster. That is all of it, unless it has a sign. */
export function upToSign(cluster: string): string {
  let character = '';
  for (const codePoint of cluster) {
    if (character && standsApart(character, codePoint)) break;
    character += codePoint;
  }
  return character;
}
