export { findFirst, initNeedle, scanNeedle } from './needle/search';
export { buildNext, refineToNextval } from './needle/tables';
export { narrowWindow } from './text/narrow';
