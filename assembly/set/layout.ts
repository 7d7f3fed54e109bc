// What the core and its wrapper must agree on about sets. Both compilers read this file, so it holds plain numbers only.

// How a window is recased for `ignoreCase`.
export const RECASE_NOTHING = 0;
export const RECASE_ASCII = 1;
export const RECASE_LATIN1 = 2;
export const RECASE_UTF8 = 3;
export const RECASE_UTF16 = 4;

// An automaton's table, which src/engine/set/transitions.ts fills. It opens with a word for each byte value: the address of
// its column of links. Then come the addresses of two more columns: of each row's needle, and of that needle's length.
export const AUTOMATON_OUTPUTS = 1024;
export const AUTOMATON_LENGTHS = 1028;
export const AUTOMATON_HEADER_BYTES = 1088;

/**
 * A link to a row is its offset in a column, plus this bit if it has a needle. The link 0 stands for a step that is not
 * known yet. Row 0 is never filled, so every step from there gives 0 again.
 */
export const HAS_OUTPUT = 1;
export const ROOT_LINK = 4;

// The wrapper lays a filter out as: the header, the case trie, the needles' bounds, their bytes, and then room for the core
// to build the tables in.
export const FILTER_HEADER_BYTES = 1856;
/** For each needle: its entry, and up to two heads of chains. */
export const FILTER_BYTES_PER_NEEDLE = 24;
/** A longer needle would make the windows overlap too much. A set that has one is left to its automaton. */
export const MAX_FILTERED_NEEDLE = 32768;
/** So few needles make one tier, and need little room. */
export const MAX_FEW_NEEDLES = 8;
/** The room for the tables of grams and keys must be at least this. */
export const MIN_TABLE_BYTES = 32768;
export const FEW_NEEDLES_TABLE_BYTES = 8448;

/** A whole text of up to this many units can be searched as a message: by one call that needs no setting up. */
export const MAX_MESSAGE_UNITS = 4096;
