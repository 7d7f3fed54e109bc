import type { SearchCommand } from '../arguments';
import type { NeedlePattern } from '../input/needles';
import type { TextFile } from '../input/text-file';
import type { Formatter } from '../output/format';
import type { Terminal } from '../output/terminal';

/** All that a report needs, to search one file and print what it finds. */
export interface Search {
  readonly command: SearchCommand;
  readonly file: TextFile;
  readonly pattern: NeedlePattern;
  readonly format: Formatter;
  readonly terminal: Terminal;
  onProgress(done: number, total?: number): void;
}

export interface Outcome {
  readonly hasMatch: boolean;
  /** Whether some text that was printed is not valid in the file's encoding. */
  readonly hasInvalidText?: boolean;
}

/** One kind of output. */
export type Report = (search: Search) => Promise<Outcome>;
