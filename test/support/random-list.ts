// Lists of needles that are long, or made to defeat a set's filter, with a text that is full of their pieces.
import { randomText } from './data';

/** Each makes one needle from random words. */
export const LIST_SHAPES = {
  'of mixed lengths': ({ word, below }) => word(below(20) === 0 ? 1 + below(3) : 4 + below(14)),
  'of every length': ({ word, below }) => word(1 + below(40)),
  'that begin alike': ({ word, below, common }) => common + word(1 + below(6)),
  'that end alike': ({ word, below, common }) => word(1 + below(6)) + common,
  'that differ only in the middle': ({ word, common }) => common + word(3) + common,
  'that are pieces of one another': ({ below, common }) =>
    [...common]
      .slice(below(3))
      .slice(0, 1 + below(60))
      .join(''),
  'that are phrases': ({ word, below }) => Array.from({ length: 1 + below(3) }, () => word(1 + below(7))).join(' '),
};

export function makeList(below, letters, shape, count, commonLength = 20) {
  const word = (length) => randomText(below, letters, length);
  const common = word(commonLength);
  return Array.from({ length: count }, () => LIST_SHAPES[shape]({ word, below, common }));
}

/** About `length` characters: needles, needles that lack a letter at one end, and noise. */
export function textAround(below, letters, needles, length) {
  let text = '';
  while (text.length < length) {
    const needle = [...needles[below(needles.length)]];
    const pieces = [needle, needle.slice(1), needle.slice(0, -1), [randomText(below, letters, below(30))]];
    text += pieces[below(pieces.length)].join('') + ['', ' ', ' ', '\n'][below(4)];
  }
  return text;
}
