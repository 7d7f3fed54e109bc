// The contract between the core and its wrapper. Both compilers read this file, so it holds plain numbers only.

/** Measured against 16 and 64 KiB: large enough to hide the cost of a call, small enough to stay in L2. */
export const WINDOW_BYTES = 256 * 1024;
export const HIT_SLOTS = 32 * 1024;
/** Vector loads run past the end of a region by less than this. What they read there is masked off. */
export const PADDING = 128;
export const BLOCK_BYTES = 32768;
/**
 * When the budget runs out KMP takes four needle lengths and this many bytes more. Handing back steps back over a
 * partial match and grants a needle length of credit; a stretch that long pays for both, which keeps the sum linear.
 */
export const KMP_STRETCH_BYTES = 4096;

// Addresses, the same in every instance.
export const OUT_CONSUMED = 64;
export const OUT_STATE = 68;
/** A block's candidates, or the links that a set's lanes took. */
export const SCRATCH = 128;
export const HITS = 20480;
export const WINDOW = HITS + HIT_SLOTS * 4;
export const FOLDED = WINDOW + WINDOW_BYTES + PADDING;
export const ARENA = FOLDED + WINDOW_BYTES + PADDING;

export const NEEDLE_HEADER_BYTES = 80;

// Flags of a scan.
export const OVERLAPPING = 1;
/** Only the number of hits is wanted. */
export const COUNT_ONLY = 2;
/** No text follows, so the state at the end is not wanted. */
export const LAST = 4;

// Words at the start of a set's image. Each *_AT word is a byte offset from the start of the image.
export const SET_CLASS_COUNT = 0;
export const SET_DENSE_COUNT = 1;
export const SET_ROWS_AT = 2;
export const SET_CHILDREN_AT = 3;
export const SET_FAIL_AT = 4;
export const SET_OUTPUT_AT = 5;
export const SET_LABELS_AT = 6;
export const SET_FOLD_AT = 7;
export const SET_FOLD_STEP = 8;
/** One past the furthest offset that the fingerprint looks at; 0 for a set without a fingerprint. */
export const SET_FINGERPRINT_SPAN = 9;
export const SET_FINGERPRINT_OFFSETS = 10;
export const SET_NODE_COUNT = 14;
/** Holds 15. V8 rebuilds a constant vector at each use, but keeps a loaded one in a register. */
export const SET_NIBBLE_MASK = 15;
// Byte offsets in a set's image.
export const SET_FINGERPRINT = 64;
export const SET_CLASSES = 144;
export const SET_HEADER_BYTES = 400;

// A link in a set's row is the byte offset of the next row. Its sign is set if that node has an output or no row;
// for one with no row, the rest is twice its number plus one.
export const LINK_OFFSET = 0x7fffffff;
