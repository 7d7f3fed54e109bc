// The core: all that the TypeScript wrapper can call. src/engine/wasm/module.ts has the same list with its types.

export { buildNext, refineToNextval } from './needle/kmp';
export { findFirst, initNeedle, scanNeedle } from './needle/search';
export { scanAutomaton } from './set/automaton/walk';
export { buildFilter } from './set/filter/build';
export { filterMessage, scanFilter } from './set/filter/search';
export { findLineFeeds } from './text/count';
export { foldText, learnEntry, swapBytes } from './text/folding';
export { narrowWindow } from './text/narrow';
