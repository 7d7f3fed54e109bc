export { nextTable, nextvalTable, partialMatchTable, type TableOptions } from './tables';
export { type Algorithm, type Step, search, trace } from './trace';
