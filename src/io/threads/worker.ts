// A worker's whole program. The build bundles it into a string, so that it needs no file of its own at run time.

import { readSync } from 'node:fs';
import { parentPort } from 'node:worker_threads';
import {
  adoptPlan,
  type CompiledPattern,
  compile,
  compileSet,
  joinAllocation,
  leaveSharedMemories,
  type Searchable,
  type SetPlan,
  searchableOf,
  toCompiledPattern,
} from '../../library';
import { partAt } from '../parts/part';
import { createPartJob, type PartResult, planFor } from '../parts/task';
import { borrowBuffer } from '../sources/input';
import { type Answer, Claims, PATTERNS_KEPT, type PatternSource, type Request } from './messages';

/** Gives the next bytes of [from, to). They are empty at the input's end. */
type Read = (from: number, to: number) => Uint8Array;

/** A worker sends what it has this often, since a message for each part would take longer than a quick part. */
const ANSWER_MS = 1;
const MAX_CHUNK_BYTES = 1 << 20;

const patterns = new Map<number, CompiledPattern>();
let lastShared: { readonly patternId: number; readonly plan: SetPlan } | undefined;
let fileBuffer: Uint8Array | undefined;

function compilePattern({ needles, isSet, options }: PatternSource): CompiledPattern {
  return toCompiledPattern(isSet ? compileSet(needles, options) : compile(needles[0], options), undefined);
}

function patternFor({ patternId, pattern, sharedSet }: Request): Searchable {
  if (sharedSet) {
    const plan = adoptPlan(sharedSet.plan, lastShared?.patternId === patternId ? lastShared.plan : undefined);
    lastShared = { patternId, plan };
    return searchableOf(plan, sharedSet.options);
  }
  if (pattern) {
    patterns.set(patternId, compilePattern(pattern));
    if (patterns.size > PATTERNS_KEPT) patterns.delete(patterns.keys().next().value as number);
  }
  return patterns.get(patternId) as CompiledPattern;
}

function readerFor({ input }: Request): Read {
  if ('fd' in input) {
    fileBuffer ??= borrowBuffer();
    const buffer = fileBuffer;
    return (from, to) =>
      buffer.subarray(0, readSync(input.fd, buffer, 0, Math.min(buffer.length, Math.min(to, input.size) - from), from));
  }
  const bytes = input.allocation ? joinAllocation(input.allocation, input.bytes) : input.bytes;
  const { origin, size } = input;
  return (from, to) => bytes.subarray(from - origin, Math.min(to, size, from + MAX_CHUNK_BYTES) - origin);
}

/** These are moved to the calling thread, not copied. */
function buffersOf(result: PartResult | undefined): ArrayBuffer[] {
  return result && 'lines' in result ? ([result.lines.bytes.buffer, result.lines.fields.buffer] as ArrayBuffer[]) : [];
}

function answer(message: Answer): void {
  parentPort?.postMessage(
    message,
    message.results.flatMap(([, result]) => buffersOf(result)),
  );
}

function* searchParts(request: Request): Generator<[number, PartResult | undefined], void> {
  const { task, cutting } = request;
  const pattern = patternFor(request);
  const read = readerFor(request);
  const claims = new Claims(request.claims);
  // Building a set before taking a part means that no other thread has to wait for that.
  planFor(task, pattern);
  for (let index = claims.take(); index !== undefined; index = claims.take()) {
    const job = createPartJob(task, pattern, partAt(cutting, index));
    for (let position = job.range.from; !job.isDone; ) {
      if (claims.isClosed) return;
      const chunk = read(position, job.range.to);
      if (chunk.length === 0) break;
      job.feed(chunk);
      position += chunk.length;
    }
    yield [index, job.finish()];
  }
}

parentPort?.on('message', (request: Request) => {
  const results: [number, PartResult | undefined][] = [];
  let answerAt = performance.now() + ANSWER_MS;
  try {
    for (const result of searchParts(request)) {
      results.push(result);
      if (performance.now() < answerAt) continue;
      answer({ results: results.splice(0), state: 'working' });
      answerAt = performance.now() + ANSWER_MS;
    }
    answer({ results, state: 'idle' });
  } catch (error) {
    // The calling thread then searches the part itself, and reports the error if it is real. On Deno it is not: there,
    // workers cannot use the caller's descriptors.
    answer({ results, state: 'failed', cause: String(error) });
  } finally {
    leaveSharedMemories();
  }
});
