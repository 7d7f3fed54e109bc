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

/**
 * When the prefilter's budget runs out, KMP scans four needle lengths plus this many bytes. Returning to the prefilter
 * costs up to two needle lengths: one to reread a partial match, and one of new budget. KMP's stretch is longer than
 * that, so the total time stays linear.
 */
export const KMP_STRETCH_BYTES = 4096;

// Addresses, from the start of an instance's working space.

export const OUT_CONSUMED = 64;
export const OUT_STATE = 68;
export const OUT_FIRST_LINE_FEED = 72;
export const OUT_LAST_LINE_FEED = 76;
export const OUT_REPORTED = 80;
export const OUT_CREDIT = 84;
/** In a shared memory: 1 while some thread has this working space. */
export const IS_IN_USE = 88;
/** Working space: a block's candidates, or the links that an automaton's lanes followed. */
export const SCRATCH = 128;
/** More working space, for a set's lists of positions. */
export const SORTED = 20480;
export const HITS = 40960;
export const WINDOW = HITS + HIT_SLOTS * 4;
/** A copy of the text with its letters in one case. */
export const RECASED = WINDOW + WINDOW_BYTES + PADDING;
/** The occurrences that a set's filter has found, before they are put in order. */
export const OCCURRENCES = RECASED + WINDOW_BYTES + PADDING;
/** A bit for each byte of the text, set within word characters. */
export const WORD_BITS = OCCURRENCES + HIT_SLOTS * 4;
/** A needle's search has no use for those bits, and keeps a byte there for each sample of the text. */
export const SAMPLE_MARKS = WORD_BITS;
/** The kind of each character below U+10000 that has been met; 0 for the others. */
export const KINDS = WORD_BITS + WINDOW_BYTES / 8 + 64;
/** Where needles and sets are loaded. */
export const ARENA = KINDS + 65536;

export const NEEDLE_HEADER_BYTES = 96;
/** From this length on, an exact needle has a table of this size, with which the core samples the text. */
export const MIN_SAMPLED_BYTES = 64;
export const GRAM_TABLE_BYTES = 2048;

// Flags of a scan.
export const OVERLAPPING = 1;
/** Only the number of hits is wanted. */
export const COUNT_ONLY = 2;
/** No text follows, so the core need not work out how much of a needle is matched at the end. */
export const IS_LAST = 4;

// The kinds of character that `wholeWord` tells apart. src/common/words.ts says which is which.
export const NOT_WORD = 1;
export const WORD = 2;
/** An accent, a variation selector or the like. It is of the kind of the character that it is on. */
export const MARK = 3;
/** A soft hyphen, a joiner or the like. It cannot be seen, so it is looked past. */
export const FORMAT = 4;
/** A look to either side goes past at most this many marks and format characters, which keeps the time linear. */
export const MAX_LOOKED_PAST = 30;

// The encodings in which the core reads characters.
export const LATIN1 = 0;
/** A string at one byte for each code unit, where 0xff stands for any unit from there up. */
export const NARROWED = 1;
export const UTF8 = 2;
export const UTF16LE = 3;
export const UTF16BE = 4;

// A folding's table has an entry for each character below U+10000, which is 0 unless the quick loop can fold that. The low
// three bytes are what it folds to, in UTF-8. Above them are their number and these flags.
export const ENTRY_LENGTH_SHIFT = 24;
/** Folding it may join two words that are apart as written. */
export const ENTRY_JOINS_WORDS = 1 << 26;
export const ENTRY_KNOWN = 1 << 27;
/** The highest bit is set for a space that is dropped after another. */
export const ENTRY_SPACE_SHIFT = 28;
/** After the entries come 128 bits, one for each ASCII character that is known to fold in the usual way. */
export const USUAL_ASCII = 0x10000 * 4;
/** Stands in folded text for what no match may cross, such as an invalid byte. UTF-8 has no such byte. */
export const BARRIER = 0xff;
/** The origin of a folded byte is the offset of its character, shifted by this much, plus that character's size. */
export const ORIGIN_SHIFT = 8;

/** With `skipAnsi`, what looks like an escape sequence is ordinary text if it has not ended after this many units. */
export const MAX_ESCAPE_UNITS = 4096;
