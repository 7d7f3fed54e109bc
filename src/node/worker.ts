// A worker's whole program. The build bundles it into a string, so that it needs no file of its own at run time.

import { readSync } from 'node:fs';
import { parentPort, workerData } from 'node:worker_threads';
import { allocate, CompiledNeedle, joinOffsets, NeedleStream } from '../search';
import type { Segment, SegmentResult, WorkerSetup } from './segment';

/** Offsets wait in memory for their turn, so a segment with more than this is left to the main thread. */
const MAX_OFFSETS = 256 * 1024;

const { fd, source, settings, overlapping, align, countOnly, end } = workerData as WorkerSetup;
const plan = new CompiledNeedle(source, settings).bytePlan();
const buffer = allocate(256 * 1024);

function searchSegment({ from, to }: Segment): SegmentResult | undefined {
  const stream = new NeedleStream(plan, { overlapping, align, limit: Infinity }, from);
  const stop = Math.min(end, to + plan.length - 1);
  const batches: Float64Array[] = [];
  let count = 0;
  let firstStart = Infinity;
  let lastEnd = 0;
  while (stream.position < stop) {
    const { position } = stream;
    // The bytes at each edge are read on their own, so that few offsets need listing there.
    const edge = [from + plan.length * 2, to, stop].find((offset) => offset > position) as number;
    const size = readSync(fd, buffer, 0, Math.min(buffer.length, Math.min(edge, stop) - position), position);
    if (size === 0) break;
    const chunk = buffer.subarray(0, size);
    if (countOnly && edge === to && position >= from + plan.length * 2) {
      count += stream.count(chunk);
      continue;
    }
    const starts = stream.push(chunk);
    if (starts.length === 0) continue;
    count += starts.length;
    firstStart = Math.min(firstStart, starts[0]);
    lastEnd = starts[starts.length - 1] + plan.length;
    if (countOnly) continue;
    if (count > MAX_OFFSETS) return undefined;
    batches.push(starts);
  }
  return { count, starts: countOnly ? undefined : joinOffsets(batches), firstStart, lastEnd };
}

parentPort?.on('message', (segment: Segment) => {
  let result: SegmentResult | undefined;
  try {
    result = searchSegment(segment);
  } catch {
    // The main thread then reads the segment itself. It reports a true fault, and Deno's workers share no descriptors.
  }
  parentPort?.postMessage(result, result?.starts ? [result.starts.buffer as ArrayBuffer] : []);
});
