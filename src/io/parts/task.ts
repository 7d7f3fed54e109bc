// What is to be done with each part of an input, in a form that can be sent to a worker.

import type { CheckedSearchOptions } from '../../common/options';
import type { Plan, Searchable } from '../../library';
import { createLinePartJob, type LineSearch, type PartLines } from './line-part';
import { createMatchPartJob, type PartMatches } from './match-part';
import type { Part, PartJob } from './part';

export type Task =
  | { readonly kind: 'matches'; readonly options: CheckedSearchOptions; readonly countOnly: boolean }
  | ({ readonly kind: 'lines' } & Omit<LineSearch, 'pattern'>);

export type PartResult = PartMatches | PartLines;

export function createPartJob(task: Task, pattern: Searchable, part: Part): PartJob<PartResult> {
  if (task.kind === 'lines') return createLinePartJob({ ...task, pattern }, part);
  return createMatchPartJob({ pattern, options: task.options, countOnly: task.countOnly }, part);
}

/** The plan that the task's parts are searched with. */
export function planFor(task: Task, pattern: Searchable): Plan {
  return task.kind === 'lines'
    ? pattern.plan(false, false, 1)
    : pattern.plan(false, task.options.overlapping, task.options.align);
}
