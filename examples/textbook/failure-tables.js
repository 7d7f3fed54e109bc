// KMP's three tables, and why each entry has its value. Places count from 0 here, and get the `base` when they are shown.
import { nextTable, nextvalTable, partialMatchTable } from 'kmp-wasm/textbook';
import { element, shown, toUnits } from './cells.js';

export function failureTables(pattern) {
  const [units] = toUnits(pattern);
  return { 'partial match': partialMatchTable(units), next: nextTable(units), nextval: nextvalTable(units) };
}

const PROPER = '(one that is shorter than all of it)';

const quoted = (characters) => `“${characters.map(shown).join('')}”`;

function describeBorder(piece, length) {
  return length === 0
    ? `No proper prefix of ${quoted(piece)} ${PROPER} is also its suffix, so the length is 0`
    : `The longest proper prefix of ${quoted(piece)} ${PROPER} that is also its suffix is ${quoted(piece.slice(0, length))}, of length ${length}`;
}

function describe({ pattern, base }, tables, name, place) {
  const value = tables[name][place];
  const entry = (table, at) => `${table}[${at + base}]`;
  if (name === 'partial match') return `${describeBorder(pattern.slice(0, place + 1), value)}.`;
  const result = `${entry(name, place)} is ${value + base}`;
  if (place === 0)
    return `Nothing comes before the first place, so ${result}: go on to the next character of the text.`;
  const next = tables.next[place];
  const border = `${describeBorder(pattern.slice(0, place), next)}, and the place after it is ${next + base}.`;
  if (name === 'next') return `${border} So ${result}.`;
  const [failed, tried] = [quoted([pattern[place]]), quoted([pattern[next]])];
  return pattern[place] === pattern[next]
    ? `${border} But that holds ${tried} too, which has just failed. So ${result}, as ${entry('nextval', next)} is, which spares that comparison.`
    : `${border} That holds ${tried} and not the ${failed} that failed, so no comparison can be spared: ${result}, as ${entry('next', place)} is.`;
}

/** The reason in words, and the piece of the pattern twice: with its prefix marked, and with its suffix. */
export function explainEntry(input, name, place) {
  const tables = failureTables(input.pattern);
  const piece = input.pattern.slice(0, name === 'partial match' ? place + 1 : place);
  const length = tables['partial match'][piece.length - 1] ?? 0;
  const marked = (label, from) => {
    const text = (start, end) => piece.slice(start, end).map(shown).join('');
    return element(
      'p',
      'border',
      `${label}: `,
      text(0, from),
      element('span', 'kept', text(from, from + length)),
      text(from + length),
    );
  };
  const borders = length > 0 ? [marked('prefix', 0), marked('suffix', piece.length - length)] : [];
  return [element('p', '', describe(input, tables, name, place)), ...borders];
}
