// A worker's whole program. The build bundles it into a string, so that it needs no file of its own at run time.

import { readSync } from 'node:fs';
import { parentPort, workerData } from 'node:worker_threads';
import { adoptAllocation, type CompiledPattern, compile, compileSet, toCompiledPattern } from '../../library';
import { partAt } from '../parts/part';
import { createPartJob, type PartResult } from '../parts/task';
import { borrowBuffer } from '../sources/read';
import { Claims } from './claims';
import { type Answer, PATTERNS_KEPT, type PatternSource, type Request } from './messages';

/** Gives the next bytes of [from, to) for a part. They are empty at the input's end. */
type Read = (index: number, from: number, to: number) => Uint8Array;

/** After this long a worker sends what it has, and gives the other searches a turn. */
const TURN_MS = 1;
const MAX_CHUNK_BYTES = 1 << 20;

const threadNumber = workerData as number;
const patterns = new Map<number, CompiledPattern>();
let fileBuffer: Uint8Array | undefined;

function compilePattern({ needles, isSet, options }: PatternSource): CompiledPattern {
  return toCompiledPattern(isSet ? compileSet(needles, options) : compile(needles[0], options), undefined);
}

function patternFor({ patternId, pattern }: Request): CompiledPattern {
  if (pattern) {
    patterns.set(patternId, compilePattern(pattern));
    if (patterns.size > PATTERNS_KEPT) patterns.delete(patterns.keys().next().value as number);
  }
  return patterns.get(patternId) as CompiledPattern;
}

function readerFor({ input, cutting }: Request): Read {
  if ('fd' in input) {
    fileBuffer ??= borrowBuffer();
    const buffer = fileBuffer;
    return (_index, from, to) =>
      buffer.subarray(0, readSync(input.fd, buffer, 0, Math.min(buffer.length, Math.min(to, input.size) - from), from));
  }
  const bytes = (input.allocation && adoptAllocation(input.allocation, threadNumber, input.bytes)) ?? input.bytes;
  const { slots } = input;
  return (index, from, to) => {
    const shift = slots ? (index % slots.slotCount) * slots.slotBytes + slots.margin - partAt(cutting, index).from : 0;
    return bytes.subarray(from + shift, Math.min(to, input.size, from + MAX_CHUNK_BYTES) + shift);
  };
}

/** These are moved to the calling thread, not copied. */
function buffersOf(result: PartResult | undefined): ArrayBuffer[] {
  return result && 'lines' in result ? ([result.lines.bytes.buffer, result.lines.fields.buffer] as ArrayBuffer[]) : [];
}

class Helper {
  private readonly pattern: CompiledPattern;
  private readonly read: Read;
  private readonly claims: Claims;

  constructor(private readonly request: Request) {
    const { task } = request;
    this.pattern = patternFor(request);
    this.read = readerFor(request);
    this.claims = new Claims(request.claims);
    // Building a large set takes long. Doing it before taking a part means that no other thread has to wait for it.
    if (task.kind === 'matches') this.pattern.plan(false, task.options.overlapping, task.options.align);
    else this.pattern.plan(false, false, 1);
  }

  takeTurn(): void {
    const { claims, request } = this;
    const results: [number, PartResult | undefined][] = [];
    const turnEnd = performance.now() + TURN_MS;
    let state: Answer['state'] = 'working';
    while (state === 'working' && performance.now() < turnEnd) {
      const index = claims.take(claims.workerLimit);
      try {
        if (index < 0) state = 'idle';
        else results.push([index, this.searchPart(index)]);
      } catch {
        // The calling thread then searches the part itself, and reports the error if it is real. On Deno it is not:
        // there, workers cannot use the caller's descriptors.
        results.push([index, undefined]);
        state = 'failed';
      }
    }
    parentPort?.postMessage(
      { searchId: request.searchId, results, state } satisfies Answer,
      results.flatMap(([, result]) => buffersOf(result)),
    );
    if (state === 'working') setImmediate(() => this.takeTurn());
  }

  private searchPart(index: number): PartResult | undefined {
    const job = createPartJob(this.request.task, this.pattern, partAt(this.request.cutting, index));
    for (let position = job.range.from; !job.isDone; ) {
      if (this.claims.isClosed) return undefined;
      const chunk = this.read(index, position, job.range.to);
      if (chunk.length === 0) break;
      job.feed(chunk);
      position += chunk.length;
    }
    return job.finish();
  }
}

parentPort?.on('message', (request: Request) => {
  let helper: Helper;
  try {
    helper = new Helper(request);
  } catch {
    parentPort?.postMessage({ searchId: request.searchId, results: [], state: 'failed' } satisfies Answer);
    return;
  }
  helper.takeTurn();
});
