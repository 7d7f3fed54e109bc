export { createFinder } from './create-finder';
export type { Finder, FinderOptions, FindOptions, MatchAtOptions, MatchInContext, Root } from './types';
