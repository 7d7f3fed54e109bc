// The JavaScript backend's stand-in for the core's memory: a window for text that must be converted, and room for hits.

import { HIT_SLOTS, WINDOW_BYTES } from '../../../assembly/layout';
import type { Sequence } from '../../common/text';
import { applyTrie, TO_CANONICAL } from '../case';
import { StringWindow } from '../string-window';
import type { KernelCall, TextForm } from '../types';

let strings: StringWindow | undefined;
let hits: Int32Array | undefined;

export function sharedHits(): Int32Array {
  hits ??= new Int32Array(HIT_SLOTS);
  return hits;
}

function narrow(units: number): void {
  const { bytes, units: wide } = strings as StringWindow;
  for (let index = 0; index < units; index++) bytes[index] = Math.min(wide[index], 0xff);
}

/**
 * text[from, to) as the bytes that a kernel reads: a view where that will do, else a copy in a scratch window.
 * A letter that `to` cuts is left off.
 */
export function windowOf(
  text: Sequence,
  from: number,
  to: number,
  { shift, caseMap }: TextForm,
  call: KernelCall,
): Uint8Array {
  const view = typeof text === 'string' ? undefined : new Uint8Array(text.buffer, text.byteOffset + from, to - from);
  if (view && !caseMap) return view;
  strings ??= new StringWindow(new ArrayBuffer(WINDOW_BYTES), 0, narrow);
  if (view) strings.bytes.set(view);
  else strings.write(text as string, from, to, shift, call);
  let size = (to - from) << shift;
  if (caseMap) {
    const firstUnit = caseMap.step === 2 ? call.alignedAt & 1 : 0;
    size = applyTrie(caseMap.trie, caseMap.step, strings.bytes, firstUnit, size, TO_CANONICAL);
  }
  return strings.bytes.subarray(0, size);
}
