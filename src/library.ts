// The one way into the library from its entry points. The build makes this file and all behind it into a single module,
// so that every entry point shares one Wasm core and one set of allocations.

// The main entry's public functions.
export { compile } from './api/matcher';
export { compileSet } from './api/matcher-set';
export { count, findAll, includes, indexOf, lastIndexOf } from './api/one-shot';
export { allocate, init } from './api/runtime';
// What the other entry points build on: a pattern, a scan for it, and KMP's table for the textbook.
export { toCompiledPattern } from './api/to-pattern';
export type { Matcher, MatcherSet, Pattern, Scanner, SetScanner } from './api/types';
export { backend } from './engine/backend';
export { failureTable } from './engine/kernels';
export type { CompiledPattern } from './pattern/pattern';
export { toReplacement } from './scan/replace';
export { Scan } from './scan/scan';
export type { Batch } from './scan/select/selector';
