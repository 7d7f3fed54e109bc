import type { Core } from './core';
import { EXTRAS, type ExtraExports } from './module';

/** The core's functions for sets and lines, which are added to it when they are first needed; or undefined if they cannot be. */
export function extrasOf(core: Core): ExtraExports | undefined {
  core.extras ??= EXTRAS.instantiate(core.memory);
  return core.extras;
}
