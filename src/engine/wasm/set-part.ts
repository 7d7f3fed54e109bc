// The part of the core that sets use.
import { kindOf } from '../../common/words';
import { SET_HEX } from '../../generated/binary';
import type { SetExports } from './exports';
import { type CorePart, definePart } from './module';

/** Set for the time of a walk: takes a step that the automaton's table lacks. */
export const callbacks: { followLink: ((link: number, byte: number) => number) | undefined } = {
  followLink: undefined,
};

export const SET_PART: CorePart<SetExports> = /* @__PURE__ */ definePart(SET_HEX, {
  classifyCharacter: kindOf,
  followLink: (link: number, byte: number) => callbacks.followLink?.(link, byte),
});
