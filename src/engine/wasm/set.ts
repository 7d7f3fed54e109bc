import type { Automaton } from '../automaton';
import type { Kernel } from '../types';
import type { Core } from './core';
import type { CoreExports, ScanExport } from './module';
import { homeFor, Program } from './program';

class WasmSet extends Program {
  private image: Int32Array;

  constructor(home: Core, { image, shift }: Automaton) {
    super(home, image.byteLength, shift);
    this.image = image;
  }

  protected scanExport(exports: CoreExports): ScanExport {
    return exports.scanSet;
  }

  protected write(core: Core, address: number): void {
    core.words.set(this.image, address >> 2);
    // An instance of its own never evicts it, so a large set need not be held twice.
    if (!this.isShared()) this.image = core.words.subarray(address >> 2, (address >> 2) + this.image.length);
  }
}

export function wasmSet(automaton: Automaton): Kernel | undefined {
  const home = homeFor(automaton.image.byteLength);
  return home && new WasmSet(home, automaton);
}
