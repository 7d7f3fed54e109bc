// The entry point `kmp-wasm/find-bar`. Importing it defines the element.

import { FIND_BAR_TAG } from '../flat-tree';
import { createFindBarClass } from './element';
import { defineStandIn } from './stand-in';

if (typeof customElements !== 'undefined' && !customElements.get(FIND_BAR_TAG)) {
  defineStandIn();
  customElements.define(FIND_BAR_TAG, createFindBarClass());
}

export type { FindBarElement, FindBarLabels } from './types';
