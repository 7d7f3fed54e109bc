// What every program needs of the core. src/engine/wasm/exports.ts has the same list with its types.

export { buildNext, refineToNextval } from '../needle/kmp';
export { findFirst, initNeedle, scanNeedle } from '../needle/search';
export { findLineFeeds } from '../text/count';
export { narrowWindow } from '../text/narrow';
