// The sizes, addresses and flags that the core and its TypeScript wrapper must agree on. Both compilers read this
// file, so it holds plain numbers only.

/** The most text that one call scans: enough to hide the cost of the call, and little enough to stay in the L2 cache. */
export const WINDOW_BYTES = 256 * 1024;
/** How many 32-bit numbers one call can report. A needle's hit takes one, and a set's two. */
export const HIT_SLOTS = 32 * 1024;
/** Vectors and a set's lanes may read past the end of a region by less than this many bytes. What they read there is ignored. */
export const PADDING = 4352;
/** The prefilter lists the candidates in at most this much text before they are verified. */
export const BLOCK_BYTES = 65536;
/** The prefilter reads this many places of a block in turn. */
export const STREAMS = 8;
/**
 * When the prefilter's budget runs out, KMP scans four needle lengths plus this many bytes. Returning to the prefilter
 * costs up to two needle lengths: one to reread a partial match, and one of new budget. KMP's stretch is longer than
 * that, so the total time stays linear.
 */
export const KMP_STRETCH_BYTES = 4096;

// Addresses, from the start of an instance's working space.
/** For each stream of the prefilter, where its next candidate goes when they are sorted. */
export const LIST_ENDS = 0;
export const OUT_CONSUMED = 64;
export const OUT_STATE = 68;
export const OUT_FIRST_LINE_FEED = 72;
export const OUT_LAST_LINE_FEED = 76;
/** Working space: a block's candidates, or the links that a set's lanes followed. */
export const SCRATCH = 128;
/** More working space, for sorting candidates. */
export const SORTED = 20480;
export const HITS = 40960;
export const WINDOW = HITS + HIT_SLOTS * 4;
/** A copy of the text with its letters in one case. */
export const FOLDED = WINDOW + WINDOW_BYTES + PADDING;
/** Where needles and sets are loaded. */
export const ARENA = FOLDED + WINDOW_BYTES + PADDING;

export const NEEDLE_HEADER_BYTES = 96;

// Flags of a scan.
export const OVERLAPPING = 1;
/** Only the number of hits is wanted. */
export const COUNT_ONLY = 2;
/** No text follows, so the core need not work out how much of a needle is matched at the end. */
export const IS_LAST = 4;
/** The prefilter reads several places of a block in turn. On some processors that is quicker for text that is not cached. */
export const IN_STREAMS = 8;
