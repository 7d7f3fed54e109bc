import { tagOf } from '../../common/errors';
import type { Core } from './core';
import { EXTRAS, type ExtraExports, SHARED_EXTRAS } from './module';

/** The core's functions for sets and lines, which are added to it when they are first needed; or undefined if they cannot be. */
export function extrasOf(core: Core): ExtraExports | undefined {
  core.extras ??= (tagOf(core.memory.buffer) === 'SharedArrayBuffer' ? SHARED_EXTRAS : EXTRAS).instantiate(
    core.memory,
    core.base,
  );
  return core.extras;
}
