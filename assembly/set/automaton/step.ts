// One step of a set's Aho-Corasick automaton.
import { followLink } from '../../env';
import { HAS_OUTPUT } from '../layout';

/** What a column has for a link's row. */
export function entryFor(column: usize, link: i32): i32 {
  return load<i32>(column + (link & ~HAS_OUTPUT));
}

/** Gives 0 if the step is not in the table. */
export function lookUp(table: usize, link: i32, byte: usize): i32 {
  return entryFor(load<usize>(table + (byte << 2)), link);
}

export function step(table: usize, link: i32, byte: usize): i32 {
  const next = lookUp(table, link, byte);
  return next ? next : followLink(link, byte);
}
