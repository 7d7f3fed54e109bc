export { nextTable, nextvalTable, partialMatchTable } from './tables';
