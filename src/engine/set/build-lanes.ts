// Builds the compact copy of a set's transitions that the core walks in lanes. See assembly/set/lanes.ts.

import {
  LANES_COLUMN_BYTES,
  LANES_COLUMNS_AT,
  LANES_FIRST_OUTPUT,
  LANES_HEADER_BYTES,
  LANES_NODES_AT,
  LANES_OUTPUTS_AT,
  LANES_STATES_AT,
} from '../../../assembly/set/layout';
import type { EncodedSet } from '../types';
import { nodeOf, tablesOf } from './automaton';
import type { BuiltAutomaton } from './build-automaton';

const MAX_STATES = 0xffff;
const CACHE_LINE_BYTES = 64;

/** Undefined where lanes cannot be used: with `align`, or if the states do not fit in 16 bits. */
export function buildLanes({ bounds }: EncodedSet, built: BuiltAutomaton, align: number): Int32Array | undefined {
  const tables = tablesOf(built.automaton.image);
  const { rows, rowWords, denseCount, output } = tables;
  const count = built.links.partialLength.length;
  if (align > 1 || count > Math.min(denseCount, MAX_STATES)) return undefined;

  // An odd number of cache lines, so that the columns' busy beginnings do not compete for the same sets of the cache.
  const columnBytes = (Math.ceil((count * 2) / CACHE_LINE_BYTES) | 1) * CACHE_LINE_BYTES;
  const outputCount = output.subarray(0, count).reduce((sum, needle) => sum + (needle >= 0 ? 1 : 0), 0);
  const firstOutput = count - outputCount;
  const outputsAt = LANES_HEADER_BYTES + columnBytes * (rowWords + 1);
  const words = new Int32Array(outputsAt / 4 + outputCount * 2);
  const columnAt = (index: number): Uint16Array =>
    new Uint16Array(words.buffer, LANES_HEADER_BYTES + index * columnBytes, count);
  const [stateOfNode, nodeOfState] = [columnAt(0), columnAt(1)];
  words[LANES_STATES_AT] = stateOfNode.byteOffset;
  words[LANES_NODES_AT] = nodeOfState.byteOffset;
  words[LANES_COLUMNS_AT] = columnAt(2).byteOffset;
  words[LANES_COLUMN_BYTES] = columnBytes;
  words[LANES_OUTPUTS_AT] = outputsAt;
  words[LANES_FIRST_OUTPUT] = firstOutput;

  // The states with an output are numbered last, so that one comparison finds them.
  for (let node = 0, plain = 0, withOutput = firstOutput; node < count; node++) {
    const needle = output[node];
    const state = needle < 0 ? plain++ : withOutput++;
    stateOfNode[node] = state;
    nodeOfState[state] = node;
    if (needle < 0) continue;
    words[outputsAt / 4 + (state - firstOutput) * 2] = needle;
    words[outputsAt / 4 + (state - firstOutput) * 2 + 1] = bounds[needle + 1] - bounds[needle];
  }
  const columns = new Uint16Array(words.buffer, words[LANES_COLUMNS_AT]);
  for (let state = 0; state < count; state++) {
    const row = nodeOfState[state] * rowWords + 1;
    for (let byteClass = 0; byteClass < rowWords - 1; byteClass++) {
      columns[byteClass * (columnBytes >> 1) + state] = stateOfNode[nodeOf(tables, rows[row + byteClass])];
    }
  }
  return words;
}
