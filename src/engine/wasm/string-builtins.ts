// Compiles assembly/copy-string.wat, on hosts that have Wasm's builtins for JavaScript strings.
import { WINDOW_BYTES } from '../../../assembly/layout';
import { COPIER_HEX } from '../../generated/copier';
import type { CopyString } from '../types';
import { binaryOf } from './module';

/** A host that does not know this option ignores it, and then misses the import when the module is instantiated. */
const OPTIONS = { builtins: ['js-string'] };
/** A window of units, and the few more that the last step of the copy reads. */
const CAPACITY = WINDOW_BYTES / 2 + 4;

/** The host's types do not have the options yet. */
type Compile = (binary: Uint8Array, options: object) => Promise<WebAssembly.Module>;
type ModuleClass = new (binary: Uint8Array, options: object) => WebAssembly.Module;

/** Null once the host has refused it. It is not tried again, since a content security policy files a report each time. */
let module: WebAssembly.Module | null | undefined;

/** Spares the first string any synchronous compiling. */
export async function compileCopierAhead(): Promise<void> {
  module ??= await (WebAssembly.compile as Compile)(binaryOf(COPIER_HEX), OPTIONS).catch(() => null);
}

/** Undefined if the host cannot do it. */
export function copierFor(memory: WebAssembly.Memory): CopyString | undefined {
  if (module === null) return undefined;
  try {
    module ??= new (WebAssembly.Module as ModuleClass)(binaryOf(COPIER_HEX), OPTIONS);
    return new WebAssembly.Instance(module, { env: { memory, capacity: CAPACITY } }).exports.copyString as CopyString;
  } catch {
    module = null;
    return undefined;
  }
}
