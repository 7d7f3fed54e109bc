// An ordinary virtual list, made with TanStack Virtual. It knows nothing of searching.

import { elementScroll, observeElementOffset, observeElementRect, Virtualizer } from '@tanstack/virtual-core';

const LINE_HEIGHT = 20;

/** How many lines a box can scroll through. A browser limits an element's height, the more so on a dense screen. */
export function capacityOf(box) {
  const probe = box.appendChild(document.createElement('div'));
  probe.style.height = `${2 ** 24}px`;
  const height = probe.offsetHeight;
  probe.remove();
  return Math.floor(height / LINE_HEIGHT);
}

/** Shows what `getLines` gives in a scrolling box. Call `refresh` when that has changed. */
export function mountLog(box, getLines) {
  const content = box.appendChild(document.createElement('div'));
  content.style.position = 'relative';
  const drawn = new Map();

  function draw() {
    const items = virtualizer.getVirtualItems();
    content.style.height = `${virtualizer.getTotalSize()}px`;
    for (const [row, element] of drawn) {
      if (items.some(({ index }) => index === row)) continue;
      element.remove();
      drawn.delete(row);
    }
    // A drag selects in the order of the elements, so each new one goes before the row below it.
    for (const { index, start } of items.toReversed()) {
      if (!drawn.has(index)) {
        const row = content.insertBefore(document.createElement('div'), drawn.get(index + 1) ?? null);
        row.dataset.index = index;
        row.style.cssText = `position: absolute; top: ${start}px`;
        drawn.set(index, row);
      }
      const element = drawn.get(index);
      if (element.textContent !== getLines()[index]) element.textContent = getLines()[index];
    }
  }

  const virtualizer = new Virtualizer({
    count: getLines().length,
    getScrollElement: () => box,
    estimateSize: () => LINE_HEIGHT,
    overscan: 5,
    observeElementRect,
    observeElementOffset,
    scrollToFn: elementScroll,
    onChange: draw,
  });
  virtualizer._didMount();
  virtualizer._willUpdate();
  draw();
  return {
    virtualizer,
    refresh() {
      virtualizer.setOptions({ ...virtualizer.options, count: getLines().length });
      draw();
    },
  };
}
