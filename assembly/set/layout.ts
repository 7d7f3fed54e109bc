// The layout of a set in memory: its automaton, then the tables of its filter and its lanes. Both compilers read this file, so it holds plain
// numbers only. Each *_AT word is a byte offset from the start of the block that it is in.

// The words that open an automaton. src/engine/set/automaton.ts describes its tables.
export const SET_CLASS_COUNT = 0;
export const SET_DENSE_COUNT = 1;
export const SET_NODE_COUNT = 2;
export const SET_ROWS_AT = 3;
export const SET_CHILDREN_AT = 4;
export const SET_FAIL_AT = 5;
export const SET_OUTPUT_AT = 6;
export const SET_LABELS_AT = 7;
export const SET_FOLD_AT = 8;
export const SET_FOLD_STEP = 9;
/** 0 for a set without a filter. */
export const SET_FILTER_AT = 10;
/** 0 for a set that cannot be walked in lanes. */
export const SET_LANES_AT = 11;
// Byte offsets in an automaton.
export const SET_CLASSES = 64;
export const SET_HEADER_BYTES = 320;

// A link is an entry in the transition table. Usually it is the byte offset of the next node's row. Its sign bit is set
// if that node needs attention, because it ends a needle or has no row. For a node without a row, the other bits hold
// twice the node's number plus one.
export const LINK_OFFSET = 0x7fffffff;

// The words that open the lanes' tables. A state is another number for a node, and takes 16 bits.
export const LANES_STATES_AT = 0;
export const LANES_NODES_AT = 1;
/** For each class of byte, a column with the state that follows each state. */
export const LANES_COLUMNS_AT = 2;
export const LANES_COLUMN_BYTES = 3;
/** The states from this one on end a needle. */
export const LANES_FIRST_OUTPUT = 4;
/** For each of those, two words: the needle, and its length. */
export const LANES_OUTPUTS_AT = 5;
export const LANES_HEADER_BYTES = 64;

// The words that open a filter. assembly/set/filter.ts describes its stages.
export const FILTER_LONGEST = 0;
/** What the budget gains for each 16 bytes of text. */
export const FILTER_CREDIT = 1;
/** For each node of the automaton, the length of its partial match. */
export const FILTER_PARTIALS_AT = 2;
/** The distance between samples; 0 if no needle is found by its grams. */
export const FILTER_STRIDE = 3;
export const FILTER_GRAMS_AT = 4;
/** 1 if some needles are found by their fingerprints. */
export const FILTER_HAS_FINGERPRINT = 5;
/** Always 15. It is stored because V8 rebuilds a constant vector at each use, but keeps a loaded one in a register. */
export const FILTER_NIBBLE_MASK = 6;
export const FILTER_KEY_COUNT = 7;
export const FILTER_KEY_BITS = 8;
export const FILTER_KEYS_AT = 9;
export const FILTER_BUCKET_BITS = 10;
export const FILTER_BUCKETS_AT = 11;
/** Four words: the offsets in a needle that the fingerprint tests. */
export const FILTER_FINGERPRINT_OFFSETS = 12;
/** How far a sample lies after the first of the starts that it stands for. */
export const FILTER_FIRST_SAMPLE = 16;
// Byte offsets in a filter.
/** Five tables of 16 bytes: one for the low half of the byte at each offset, and one for the high half of the first. */
export const FILTER_FINGERPRINT = 80;
/** 8 bytes for each key length, shortest first: the bits of a digest that make up a key. */
export const FILTER_KEY_MASKS = 160;
/** 8 bytes: the bits of a sample that make up its gram. */
export const FILTER_GRAM_MASK = 192;
/** 8 bytes: an odd number. Multiplying by it mixes eight bytes into the top bits of the product. */
export const FILTER_MIXER = 200;
export const FILTER_HEADER_BYTES = 208;

export const MAX_KEY_LENGTHS = 4;
export const GRAM_BITS = 15;

// Byte offsets in the record of one needle. It opens with the needle's first 16 bytes.
/** 16 bytes: the bits in which the cases of those bytes differ. */
export const RECORD_CASE_BITS = 16;
export const RECORD_LENGTH = 32;
export const RECORD_NEEDLE = 36;
/** For a needle of more than 16 bytes: where all its bytes are in the filter. Their case bits follow them. */
export const RECORD_BYTES_AT = 40;
export const RECORD_BYTES = 48;
