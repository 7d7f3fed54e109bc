// The entry point `kmp-wasm`: searching strings and bytes that are in memory.

export type { Encoding, EncodingName } from './common/encoding';
export type { Folding, FoldingOptions } from './common/folding-options';
export type { Line, LinesOptions } from './common/lines';
export type { SetHits, SetMatch } from './common/matches';
export type { Backend, CompileOptions, Options, ScannerOptions, SearchOptions, SetOptions } from './common/options';
export type { Bytes, Haystack, Needle } from './common/text';
export type {
  AllocateOptions,
  Matcher,
  MatcherSet,
  Pattern,
  Replacement,
  Replacer,
  ReplacerOptions,
  Scanner,
  SetScanner,
} from './library';
export {
  allocate,
  backend,
  compile,
  compileSet,
  count,
  createFolding,
  findAll,
  includes,
  indexOf,
  init,
  lastIndexOf,
} from './library';
