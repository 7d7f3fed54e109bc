export { findFirst, initNeedle, scanNeedle } from './needle/search';
export { buildNext, refineToNextval } from './needle/tables';
export { scanSet } from './set/search';
export { narrowWindow } from './text/narrow';
