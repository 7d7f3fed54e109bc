// What the core and its wrapper must agree on about sets. Both compilers read this file, so it holds plain numbers only.
//
// A set has two blocks of tables, each built only when it is needed: a filter and an automaton. Neither holds an address,
// only offsets from its own start, so a block can be copied anywhere, and several threads can read one.

// How a window is folded for `ignoreCase`.
export const FOLD_NOTHING = 0;
export const FOLD_ASCII = 1;
export const FOLD_LATIN1 = 2;
export const FOLD_UTF8 = 3;
export const FOLD_UTF16 = 4;

// The words that open an automaton. src/engine/set/automaton.ts describes its tables. Each *_AT word is a byte offset.
export const SET_NODE_COUNT = 0;
export const SET_NEEDLE_COUNT = 1;
export const SET_DENSE_COUNT = 2;
export const SET_COLUMN_BYTES = 3;
export const SET_MOST_ENDING_TOGETHER = 4;
export const SET_FOLD_MODE = 5;
export const SET_COLUMNS_AT = 6;
export const SET_CHILDREN_AT = 7;
export const SET_FAIL_AT = 8;
export const SET_OUTPUT_AT = 9;
export const SET_PARTIALS_AT = 10;
export const SET_LENGTHS_AT = 11;
export const SET_SUFFIXES_AT = 12;
export const SET_FOLD_AT = 13;
export const SET_LABELS_AT = 14;
// Byte offsets in an automaton.
export const SET_CLASSES = 64;
export const SET_HEADER_BYTES = 320;

/** A link to a node is four times its number, which is its offset in a column, plus this bit if the node has an output. */
export const HAS_OUTPUT = 1;

// The wrapper lays a filter out as: the header, the fold trie, the needles' bounds, their bytes, and then room for the core
// to build the tables in.
export const FILTER_HEADER_BYTES = 1856;
/** For each needle: its entry, and up to two heads of chains. */
export const FILTER_BYTES_PER_NEEDLE = 24;
/** A longer needle would make the windows overlap too much. A set that has one is left to its automaton. */
export const MAX_FILTERED_NEEDLE = 32768;
/** So few needles are found by their fingerprints, and need no room for a table of grams. */
export const MAX_FEW_NEEDLES = 8;
/** The room for the tables of grams and keys must be at least this. */
export const MIN_TABLE_BYTES = 32768;
export const FEW_NEEDLES_TABLE_BYTES = 256;

/** A whole text of up to this many units can be searched as a message: by one call that needs no setting up. */
export const MAX_MESSAGE_UNITS = 4096;
