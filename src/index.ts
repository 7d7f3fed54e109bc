export { compile } from './search/matcher';
export { compileSet } from './search/matcher-set';
export { count, findAll, includes, indexOf, lastIndexOf } from './search/one-shot';
export { allocate, backend, init } from './search/runtime';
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
} from './search/types';
