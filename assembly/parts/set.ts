// What a set needs of the core. src/engine/wasm/exports.ts has the same list with its types.

export { scanAutomaton } from '../set/automaton/walk';
export { buildFilter } from '../set/filter/build';
export { filterMessage, scanFilter } from '../set/filter/search';
