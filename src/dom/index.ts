// The entry point `kmp-wasm/dom`: finding and highlighting text in a page. finder.ts is the place to start reading.

export { createFinder } from './create-finder';
export { searchableList } from './list/list';
export type {
  Finder,
  FinderOptions,
  FindOptions,
  ListSource,
  MatchAtOptions,
  MatchInContext,
  Root,
  SearchableList,
} from './types';
