// The letters and digits that a browser's own find takes for others, though Unicode does not decompose them. They follow
// `Intl.Collator` for searching, which is far too slow to ask about each character, and differs from host to host.
import { isOfClass } from './text';

/** Each word is a small letter followed by its plain spelling. */
const PLAIN_SPELLINGS = [
  // Latin with a stroke or a hook, and ligatures.
  'øo łl đd ðd ıi ħh ŧt ƒf ɛe ɨi þth æae œoe',
  // Latin of the Middle Ages, of older Latvian and of phonetics.
  'ꞛa ꟁa ꝺd ꝼf ᵹg ꞡg ꞣk ꞥn ꞝo ꝛr ꞃr ꞧr ꞅs ꞩs ꟙs ꞇt ꞟu ꟃw ᴈɜ',
  'ꜳaa ꜵao ꜷau ꜹav ꜻav ꜽay ȸdb ʣdz ỻll ʪls ʫlz ꝏoo ȹqp ᵺth ƾts ʦts ꜩtz ꝡvy ƍzw',
  'ґг ꙩо ꙫо ꙭо ꙮо ꚙо ꚛо',
  // Hebrew final forms and Yiddish ligatures. These and the Arabic are escaped, since an editor would show them reversed.
  '\u05da\u05db \u05dd\u05de \u05df\u05e0 \u05e3\u05e4 \u05e5\u05e6 \u05f0\u05d5\u05d5 \u05f1\u05d5\u05d9 \u05f2\u05d9\u05d9',
  // Teh marbuta as heh, alef maksura and the Persian yeh as yeh, the Persian kaf as kaf, and raised waw, yeh and hamza.
  '\u0629\u0647 \u0649\u064a \u06cc\u064a \u06a9\u0643 \u06e5\u0648 \u06e6\u064a \u0674\u0621',
];

let plainLetters: Map<string, string> | undefined;

/** Each script's digits stand in order from zero, so a digit's value is its distance from where their run begins. */
function valueOfDigit(codePoint: number): number {
  let first = codePoint;
  while (isOfClass(String.fromCodePoint(first - 1), '\\p{Nd}')) first--;
  return (codePoint - first) % 10;
}

/** The plain spelling of one code point, in its own case. */
export function plainLetterOf(letter: string): string {
  if (isOfClass(letter, '\\p{Nd}')) return `${valueOfDigit(letter.codePointAt(0) as number)}`;
  plainLetters ??= new Map(
    PLAIN_SPELLINGS.flatMap((words) => words.split(' ')).map((word) => [word[0], word.slice(1)]),
  );
  const small = letter.toLowerCase();
  const plain = plainLetters.get(small);
  return plain === undefined ? letter : small === letter ? plain : plain.toUpperCase();
}
