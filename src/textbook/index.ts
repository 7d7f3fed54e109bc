export { nextTable, nextvalTable, partialMatchTable } from './tables';
export { type Algorithm, type Step, search, trace } from './trace';
