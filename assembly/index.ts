export { narrowWindow } from './narrow';
export { findFirst, initNeedle, scanNeedle } from './search';
export { scanSet } from './set';
export { buildNext, refineToNextval } from './tables';
