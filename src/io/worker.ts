// A worker's whole program. The build bundles it into a string, so that it needs no file of its own at run time.

import { readSync } from 'node:fs';
import { parentPort, workerData } from 'node:worker_threads';
import { allocate, compile, compileSet, toCompiledPattern } from '../library';
import type { PartResult, WorkerSetup } from './messages';
import { type Found, joinFound, type Part, PartSearch, type Search } from './part';

/** Offsets wait in memory for their turn, so a part with more than this is left to the calling thread. */
const MAX_OFFSETS = 256 * 1024;

const { fd, needles, isSet, compileOptions, options, countOnly } = workerData as WorkerSetup;
const matcher = isSet ? compileSet(needles, compileOptions) : compile(needles[0], compileOptions);
const search: Search = { pattern: toCompiledPattern(matcher, undefined), options, countOnly };
const buffer = allocate(256 * 1024);

function searchPart(part: Part): PartResult | undefined {
  const partSearch = new PartSearch(search, part);
  const list: Found[] = [];
  let count = 0;
  while (!partSearch.isDone) {
    const { position, range } = partSearch;
    const size = readSync(fd, buffer, 0, Math.min(buffer.length, range.to - position), position);
    const found = size === 0 ? partSearch.end() : partSearch.feed(buffer.subarray(0, size));
    count += found.count;
    if (!countOnly && count > MAX_OFFSETS) return undefined;
    list.push(found);
  }
  return { ...joinFound(list, search), firstStart: partSearch.firstStart, lastEnd: partSearch.lastEnd };
}

parentPort?.on('message', (part: Part) => {
  let result: PartResult | undefined;
  try {
    result = searchPart(part);
  } catch {
    // The calling thread then reads the part itself, and reports the error if it is real. On Deno it is not: there,
    // workers cannot use the caller's descriptors.
  }
  parentPort?.postMessage(result);
});
