// What passes between a file search and its workers.

import type { CheckedCompileOptions, CheckedSearchOptions } from '../common/options';
import type { Text } from '../common/text';
import type { Found } from './part';

export interface WorkerSetup {
  readonly fd: number;
  readonly needles: readonly Text[];
  readonly isSet: boolean;
  readonly compileOptions: CheckedCompileOptions;
  readonly options: CheckedSearchOptions;
  readonly countOnly: boolean;
}

export interface PartResult extends Found {
  readonly firstStart: number;
  readonly lastEnd: number;
}
