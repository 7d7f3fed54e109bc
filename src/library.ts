// All that the entry points use of the library. The build makes this file and all behind it into a single module,
// so that every entry point shares one Wasm core and one set of allocations.

export { compile, compileSet } from './api/matchers';
export { count, findAll, includes, indexOf, lastIndexOf } from './api/one-shot';
export { type AllocateOptions, allocate, backend, init } from './api/runtime';
export type {
  Matcher,
  MatcherSet,
  Pattern,
  Replacement,
  Replacer,
  ReplacerOptions,
  Scanner,
  SetScanner,
} from './api/types';
export { createFolding } from './folding/create-folding';

// The rest is not public. The other entry points build on it: patterns, the jobs that run on chunks, shared memory for
// workers, and KMP's table.

export { createReplacer, createSplitJob, toCompiledPattern } from './api/streaming';
export { failureTable } from './engine/kernels';

export { joinAllocation, sharedMemoryOf } from './engine/wasm/allocations';
export type { SharedMemory } from './engine/wasm/core';
export { leaveSharedMemories } from './engine/wasm/shared-memory';
export type { Plan, SetPlan } from './pattern/plan';
export { adoptPlan, type SharedPlan, sharePlan } from './pattern/set-plans';
export { CharacterReader } from './scan/characters';
export type { SplitJob } from './scan/edit/split';
export { LineFilter } from './scan/lines/line-filter';
export { LineJob, type LineTask } from './scan/lines/line-job';
export { LineStore } from './scan/lines/line-store';
export { lineTasks } from './scan/lines/line-tasks';
export { type LineRules, LineTracker } from './scan/lines/line-tracker';
export type { CompiledPattern, Searchable } from './scan/pattern';
export type { Scan } from './scan/scan';
export { WordBoundaries } from './scan/select/word-boundaries';
export { patternOfBytes, searchableOf } from './scan/set-pattern';
