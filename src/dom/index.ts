export { createFinder } from './finder';
export type { Finder, FinderOptions, FindOptions } from './types';
