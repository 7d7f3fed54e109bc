export { createFinder } from './finder';
export type { Finder, FinderOptions, FindOptions, Root } from './types';
