// Tells a bar when a dialog or popover may have opened, closed or been redrawn. The page hears no event of one in a shadow root,
// but the focus moves or the reader acts when it opens, and a modal that is known can be watched.

import { elementsAround } from '../flat-tree';
import { listenFirst } from './shield';

/** A page that takes the bar out of its modal as often as it is put back must still get to draw. */
const MAX_LOOKS_PER_FRAME = 8;

export class Lookout {
  private readonly observer = new MutationObserver(() => this.lookNow());
  private frame = 0;
  private looks = 0;

  constructor(private readonly look: () => void) {}

  listen(bar: Element, signal: AbortSignal): void {
    listenFirst(bar, ['focusin', 'focusout', 'click', 'keyup'], { handleEvent: () => this.lookSoon() }, signal);
  }

  watch(modal: Element | undefined): void {
    this.observer.disconnect();
    for (const tree of new Set(modal && elementsAround(modal).map((element) => element.getRootNode())))
      this.observer.observe(tree, { subtree: true, childList: true, attributes: true });
  }

  lookSoon(): void {
    this.frame ||= requestAnimationFrame(() => {
      [this.frame, this.looks] = [0, 0];
      this.look();
    });
  }

  private lookNow(): void {
    if (++this.looks <= MAX_LOOKS_PER_FRAME) this.look();
    this.lookSoon();
  }
}
