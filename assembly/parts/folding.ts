// What a folding needs of the core. src/engine/wasm/exports.ts has the same list with its types.

export { stripEscapes } from '../text/escapes';
export { foldText, learnEntry, swapBytes } from '../text/folding';
