// --table: a pattern's three KMP tables, in columns.

import { isOfClass } from '../../common/text';
import { nextTable, nextvalTable, partialMatchTable } from '../../textbook';

/** East Asian wide and full-width characters, and emoji, in the Basic Multilingual Plane. */
const DOUBLE_WIDTH =
  '[\u1100-\u115f\u2329\u232a\u2e80-\u303e\u3041-\u3247\u3250-\ua4cf\ua960-\ua97f\uac00-\ud7a3\uf900-\ufaff\ufe10-\ufe19\ufe30-\ufe6f\uff01-\uff60\uffe0-\uffe6\\p{Emoji_Presentation}]';
/** Units that have no width of their own, or none that terminals agree on. */
const INVISIBLE = '[\\p{C}\\p{M}\\p{Z}\u1160-\u11ff]';

function cellOf(unit: string): string {
  if (unit === ' ') return "' '";
  return isOfClass(unit, INVISIBLE) ? `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}` : unit;
}

function widthOf(cell: string): number {
  return isOfClass(cell, DOUBLE_WIDTH) ? 2 : cell.length;
}

export function formatTables(pattern: string, base: 0 | 1): string {
  const units = pattern.split('');
  const rows = [
    ['index', ...units.map((_, index) => index + base)],
    ['pattern', ...units.map(cellOf)],
    ['partial match', ...partialMatchTable(pattern)],
    ['next', ...nextTable(pattern, { base })],
    ['nextval', ...nextvalTable(pattern, { base })],
  ].map((row) => row.map(String));
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => widthOf(row[column]))));
  const pad = (cell: string, column: number): string =>
    column === 0 ? cell.padEnd(widths[0]) : ' '.repeat(widths[column] - widthOf(cell)) + cell;
  return rows.map((row) => `${row.map(pad).join('  ')}\n`).join('');
}
