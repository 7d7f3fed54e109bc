// The entry point `kmp-wasm/textbook`: the classic tables and algorithms, written to be followed and not to be quick.

export { nextTable, nextvalTable, partialMatchTable, type TableOptions } from './tables';
export { type Algorithm, type Step, search, trace } from './trace';
