import { createFindBarClass } from './find-bar-element';
import { FIND_BAR_TAG } from './flat-tree';

if (typeof customElements !== 'undefined' && !customElements.get(FIND_BAR_TAG)) {
  customElements.define(FIND_BAR_TAG, createFindBarClass());
}
