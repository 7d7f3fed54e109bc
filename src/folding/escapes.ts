// A terminal's escape sequences, as ECMA-48 has them. All begin with ESC, and none holds a line feed:
//
//   CSI     ESC [ 1;31 m            parameters, then any of space to `/`, then one of `@` to `~`
//   OSC     ESC ] 0;title BEL       any text, up to BEL or to ESC \
//   short   ESC ( B                 any of space to `/`, then one of `0` to `~`
//
// So whether an offset lies inside one depends only on the text from the last ESC before it.
import { MAX_ESCAPE_UNITS } from '../../assembly/layout';
import { decode, type Encoding, unitBytesOf } from '../common/encoding';
import { join, lazyRegExp, type Sequence, sliceOf } from '../common/text';
import type { Stripped } from '../engine/types';
import { forgetLastMatch } from '../pattern/regexp-search';

export const ESC = '\x1b';
export const ESC_BYTE = 0x1b;

/** A sequence; or as much of one as comes before the end, and then its group takes part. */
const ESCAPE =
  '\\x1b(?:\\[[0-?]*[ -/]*[@-~]|\\][^\\x07\\x1b\\n]*(?:\\x07|\\x1b\\\\)|(?![[\\]])[ -/]*[0-~]|((?:\\[[0-?]*)?[ -/]*|\\][^\\x07\\x1b\\n]*\\x1b?)$)';

/** A string with one unit for each of the text's, in which ASCII is itself. */
function unitsOf(text: Sequence, encoding: Encoding): string {
  return typeof text === 'string' ? text : decode(text, 0, text.length, encoding === 'utf8' ? 'latin1' : encoding);
}

/** The size of a code unit in the text's own units. */
export function stepOf(text: Sequence, encoding: Encoding): number {
  return typeof text === 'string' ? 1 : unitBytesOf(encoding);
}

/** Does what assembly/text/escapes.ts does, for a text of any length. */
export function strip(text: Sequence, encoding: Encoding): Stripped {
  const step = stepOf(text, encoding);
  const units = unitsOf(text, encoding);
  const pattern = lazyRegExp(ESCAPE, 'g');
  const pieces: Sequence[] = [];
  const gaps: number[] = [];
  let consumed = text.length;
  let from = 0;
  let removed = 0;
  pattern.lastIndex = 0;
  for (let found = pattern.exec(units); found; found = pattern.exec(units)) {
    const [start, length, isCut] = [found.index * step, found[0].length * step, found[1] !== undefined];
    if (length + (isCut ? step : 0) > MAX_ESCAPE_UNITS) {
      pattern.lastIndex = found.index + 1;
    } else if (isCut) {
      consumed = start;
    } else {
      pieces.push(sliceOf(text, from, start));
      gaps.push(start - removed, removed + length);
      removed += length;
      from = start + length;
    }
  }
  forgetLastMatch();
  return { text: join([...pieces, sliceOf(text, from, consumed)], text), gaps, consumed };
}

/** For a whole string, in which a sequence that has not ended is ordinary text. */
export function withoutEscapes(text: string): string {
  if (!text.includes(ESC)) return text;
  const stripped = strip(text, 'utf8');
  return stripped.text + text.slice(stripped.consumed);
}

/** The index of the last ESC, or else the text's length. */
export function lastEscapeIn(text: Sequence, encoding: Encoding): number {
  const units = unitsOf(text, encoding);
  // Looking forwards is many times as quick, and mostly there is none.
  return units.includes(ESC) ? units.lastIndexOf(ESC) * stepOf(text, encoding) : text.length;
}
