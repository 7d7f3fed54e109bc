// All that the entry points may use. The build makes it one file, so they share one core and one set of allocations.
export { failureTable } from '../engine/kernels';
export type { Text } from '../engine/types';
export { signalOption, stoppable, unlessAborted } from './abort';
export { assertNotEmpty, CompiledNeedle } from './compiled-needle';
export { CompiledSet } from './compiled-set';
export { encode, unitBytesOf } from './encoding';
export { wrongType, wrongValue } from './errors';
export { compile, toCompiledNeedle } from './matcher';
export { compileSet } from './matcher-set';
export { NeedleStream } from './needle-stream';
export { assertWithinLimit } from './needles';
export { count, findAll, includes, indexOf, lastIndexOf } from './one-shot';
export {
  between,
  booleanOption,
  choiceOption,
  DEFAULT_SETTINGS,
  integerOption,
  optionsOf,
  type Query,
  queryOf,
  type Settings,
  streamQueryOf,
} from './options';
export { joinOffsets } from './results';
export { allocate, backend, init } from './runtime';
export { FIRST_WINDOW, Scan } from './scan';
export { SetStream } from './set-stream';
export { toReplacement } from './splice';
export { concat, copyOf, join, sliceOf, toText } from './text';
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
} from './types';
