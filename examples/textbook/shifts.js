// For each algorithm: the tables that it keeps, and why it moves on as it does after a mismatch.
import { nextTable, nextvalTable } from 'kmp-wasm/textbook';
// The package does not export these two tables. They are taken from its source so that the page cannot disagree with it.
import { goodSuffixShifts, lastPlaces } from '../../src/textbook/shifts.ts';

export const shown = (unit) => (unit === ' ' ? '␣' : unit.toWellFormed());
const unitsOf = (pattern) => Uint16Array.from(pattern.split(''), (unit) => unit.charCodeAt(0));

function tableByPlace(name, pattern, values, used) {
  const units = pattern.split('');
  return {
    rows: [
      ['place', ...units.keys()],
      ['pattern', ...units.map(shown)],
      [name, ...values],
    ],
    used,
  };
}

/** The table of last places, and its entry for one unit of the text. */
function lookUpLastPlace(pattern, unit) {
  const places = lastPlaces(unitsOf(pattern));
  const units = [...places.keys()].map((code) => String.fromCharCode(code));
  const place = places.get(unit?.charCodeAt(0)) ?? -1;
  const used = unit && (place < 0 ? units.length : units.indexOf(unit));
  return {
    place,
    table: {
      rows: [
        ['character', ...units.map(shown), 'other'],
        ['last place', ...places.values(), -1],
      ],
      used,
    },
  };
}

function byFailureTable(name, tableOf) {
  return (_text, pattern, miss) => {
    const table = tableOf(pattern);
    const place = miss?.patternIndex;
    const then =
      table[place] < 0 ? 'start again at the next character' : `compare place ${table[place]} with the same character`;
    return {
      tables: [tableByPlace(name, pattern, table, place)],
      reason: miss && `${name}[${place}] is ${table[place]}, so slide by ${place - table[place]} and ${then}.`,
    };
  };
}

function boyerMoore(text, pattern, miss) {
  const suffixShifts = goodSuffixShifts(unitsOf(pattern));
  const { place, table } = lookUpLastPlace(pattern, miss && text[miss.textIndex]);
  const tables = [table, tableByPlace('good suffix', pattern, suffixShifts, miss?.patternIndex)];
  if (!miss) return { tables };
  const [bad, good] = [miss.patternIndex - place, suffixShifts[miss.patternIndex]];
  return {
    tables,
    reason: `The bad character allows ${miss.patternIndex} − (${place}) = ${bad} and the good suffix ${good}, so slide by ${Math.max(bad, good)}.`,
  };
}

function sunday(text, pattern, miss) {
  const unit = miss && text[miss.textIndex - miss.patternIndex + pattern.length];
  const { place, table } = lookUpLastPlace(pattern, unit);
  const reason =
    unit &&
    `The last place of “${shown(unit)}”, just past the pattern, is ${place}, so slide by ${pattern.length - place}.`;
  return { tables: [table], reason };
}

export const ALGORITHMS = {
  naive: {
    label: 'Brute force',
    explain: (_text, _pattern, miss) => ({ tables: [], reason: miss && 'There is no table: slide by 1.' }),
  },
  kmp: { label: 'KMP, next', explain: byFailureTable('next', nextTable) },
  'kmp-nextval': { label: 'KMP, nextval', explain: byFailureTable('nextval', nextvalTable) },
  'boyer-moore': { label: 'Boyer-Moore', explain: boyerMoore },
  sunday: { label: 'Sunday', explain: sunday },
};
