export type {
  Bytes,
  CompileOptions,
  Haystack,
  Matcher,
  MatcherSet,
  Needle,
  Options,
  Scanner,
  SearchOptions,
  SetHits,
} from './search';
export { allocate, backend, compile, compileSet, count, findAll, includes, indexOf, init, lastIndexOf } from './search';
