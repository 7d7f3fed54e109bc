import type { Automaton } from '../set/automaton';
import type { Kernel } from '../types';
import type { Core } from './core';
import { extrasOf } from './extras';
import { coreForSize, WasmKernel } from './kernel';
import type { ExtraExports, ScanExport } from './module';

class WasmSet extends WasmKernel {
  private image: Int32Array;

  constructor(defaultCore: Core, { image, shift }: Automaton) {
    super(defaultCore, image.byteLength, shift);
    this.image = image;
  }

  protected scanExport(core: Core): ScanExport {
    return (extrasOf(core) as ExtraExports).scanSet;
  }

  protected write(core: Core, address: number): void {
    core.words.set(this.image, address >> 2);
    // An instance of its own never evicts it, so a large set need not be held twice.
    if (!this.isShared()) this.image = core.words.subarray(address >> 2, (address >> 2) + this.image.length);
  }
}

export function wasmSet(automaton: Automaton): Kernel | undefined {
  const defaultCore = coreForSize(automaton.image.byteLength);
  return defaultCore && extrasOf(defaultCore) && new WasmSet(defaultCore, automaton);
}
