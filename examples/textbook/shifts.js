// For each algorithm: the tables that it keeps, and why it moves on as it does after a mismatch. A table is `{ rows, used }`:
// each row begins with its heading, and `used` is the row and column of the entry that decides.
import { trace } from 'kmp-wasm/textbook';
import { shown, toUnits } from './cells.js';
import { failureTables } from './failure-tables.js';

function headRows({ pattern, base }) {
  return [
    ['place', ...pattern.map((_, place) => place + base)],
    ['pattern', ...pattern.map(shown)],
  ];
}

/** The table of last places, and its entry for one character of the text. */
function lookUpLastPlace({ pattern, base }, character) {
  const distinct = [...new Set(pattern)];
  const place = pattern.lastIndexOf(character);
  const rows = [
    ['character', ...distinct.map(shown), 'other'],
    ['last place', ...distinct.map((each) => pattern.lastIndexOf(each) + base), base - 1],
  ];
  return {
    place,
    table: { rows, used: character && ['last place', place < 0 ? distinct.length : distinct.indexOf(character)] },
  };
}

/** For a mismatch at each place: the least slide that agrees with the suffix after it, and brings another character to it. */
function goodSuffixShifts(pattern) {
  const fits = (place, slide) =>
    pattern.every((character, at) => at < Math.max(place, slide) || (pattern[at - slide] === character) === at > place);
  return pattern.map((_, place) => {
    let slide = 1;
    while (!fits(place, slide)) slide++;
    return slide;
  });
}

function byFailureTable(name) {
  return (input, miss) => {
    const { text, pattern, base } = input;
    const tables = failureTables(pattern);
    const rows = Object.entries(tables).map(([heading, values]) => [
      heading,
      ...values.map((value) => (heading === 'partial match' ? value : value + base)),
    ]);
    const table = { rows: [...headRows(input), ...rows], used: miss && [name, miss.patternIndex], hasReasons: true };
    if (!miss) return { tables: [table] };
    const place = miss.patternIndex;
    const value = tables[name][place];
    const onwards = miss.textIndex + 1 < text.length ? 'start again at the next character' : 'leave the text behind';
    const then = value < 0 ? onwards : `compare place ${value + base} with the same character`;
    return {
      tables: [table],
      reason: `${name}[${place + base}] is ${value + base}, so slide by ${place - value} and ${then}.`,
    };
  };
}

function boyerMoore(input, miss) {
  const { text, pattern, base } = input;
  input.suffixShifts ??= goodSuffixShifts(pattern);
  const { place, table } = lookUpLastPlace(input, miss && text[miss.textIndex]);
  const used = miss && ['good suffix', miss.patternIndex];
  const tables = [table, { rows: [...headRows(input), ['good suffix', ...input.suffixShifts]], used }];
  if (!miss) return { tables };
  const [bad, good] = [miss.patternIndex - place, input.suffixShifts[miss.patternIndex]];
  return {
    tables,
    reason: `The bad character allows ${miss.patternIndex + base} − (${place + base}) = ${bad} and the good suffix ${good}, so slide by ${Math.max(bad, good)}.`,
  };
}

function sunday(input, miss) {
  const { text, pattern, base } = input;
  const character = miss && text[miss.textIndex - miss.patternIndex + pattern.length];
  const { place, table } = lookUpLastPlace(input, character);
  const reason =
    character &&
    `The last place of “${shown(character)}”, just past the pattern, is ${place + base}, so slide by ${pattern.length - place}.`;
  return { tables: [table], reason };
}

export const ALGORITHMS = {
  naive: {
    label: 'Brute force',
    explain: (_input, miss) => ({ tables: [], reason: miss && 'There is no table: slide by 1.' }),
  },
  kmp: { label: 'KMP, next', explain: byFailureTable('next'), keepsPrefix: true },
  'kmp-nextval': { label: 'KMP, nextval', explain: byFailureTable('nextval'), keepsPrefix: true },
  'boyer-moore': { label: 'Boyer-Moore', explain: boyerMoore },
  sunday: { label: 'Sunday', explain: sunday },
};

export function traceAll({ text, pattern }) {
  const units = toUnits(text, pattern);
  return Object.fromEntries(Object.keys(ALGORITHMS).map((name) => [name, trace(name, ...units)]));
}
