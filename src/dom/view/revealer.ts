import { elementsAround, parentAcrossFrames, type View } from '../flat-tree';
import { nodeOf, type Place } from '../match/place';
import { Disclosures } from './disclosures';
import { styleOf } from './geometry';
import { prepareScroll, scrollTo } from './scroll';
import { jumpTo, lockedAxesOf, type Scroller, scrollersAround } from './scrollers';

/** A box that was scrolled along an axis on which the reader cannot scroll it back. */
interface LockedScroll {
  readonly element: Element;
  readonly axis: 'left' | 'top';
  readonly original: number;
  /** If it is elsewhere now, the page has scrolled it since. */
  reached: number;
}

/** Sections with `content-visibility: auto` get their true sizes over several frames, which moves the match. */
const SETTLED_AFTER_FRAMES = 4;
const MAX_SETTLING_FRAMES = 40;
const SCROLLING_KEY = /^(Arrow.*|Page.*|Home|End| )$/;

function positionOf({ element, axis }: Pick<LockedScroll, 'element' | 'axis'>): number {
  return axis === 'left' ? element.scrollLeft : element.scrollTop;
}

function contentSizesOf(scrollers: readonly Scroller[]): string {
  return scrollers.map(({ element }) => `${element.scrollWidth} ${element.scrollHeight}`).join();
}

function mayScroll(event: Event): boolean {
  const { type, key } = event as KeyboardEvent;
  if (type === 'wheel' || type === 'touchmove') return true;
  // A press on a scrollbar has the box that scrolls as its target. A second click on a button that sorts has not.
  const target = event.composedPath()[0] as Element;
  const isAtBox = (): boolean => target.localName === 'body' || scrollersAround(target)[0]?.element === target;
  return (type === 'pointerdown' || SCROLLING_KEY.test(key)) && isAtBox();
}

/** Aborts when the reader starts to scroll, after which the finder must not. */
export function untilReaderScrolls(view: View): AbortController {
  const controller = new AbortController();
  const options = { capture: true, passive: true, signal: controller.signal };
  for (const type of ['wheel', 'touchmove', 'pointerdown', 'keydown'])
    view.addEventListener(type, (event) => mayScroll(event) && controller.abort(), options);
  return controller;
}

/** Brings the current match into sight, and puts back afterwards what the reader would not want or could not undo. */
export class Revealer {
  private readonly disclosures = new Disclosures();
  private lockedScrolls: LockedScroll[] = [];
  /** The boxes around the current match whose ellipsis has been taken away. */
  private readonly withoutEllipsis = new Map<Element, Animation>();
  private settling: AbortController | undefined;

  constructor(private readonly view: View) {}

  reveal(place: Place): void {
    const node = nodeOf(place);
    this.openAround(node);
    const scrollers = scrollersAround(node);
    this.noteLockedAxes(scrollers);
    this.removeEllipses(scrollers);
    prepareScroll(place);
    this.scroll(place);
    this.settle(place, scrollers);
  }

  /** Leaves the last match, and opens whatever hides a node. */
  openAround(node: Node): void {
    this.settling?.abort();
    this.scrollBackAllBut(node);
    this.disclosures.openAround(node);
  }

  /** For a query that is typed over. What lies around `kept`, the new query's match in the same place, stays. */
  putBack(kept: Place | undefined): void {
    const node = kept && nodeOf(kept);
    this.settling?.abort();
    this.scrollBackAllBut(node);
    this.disclosures.closeAllBut(node);
  }

  /** For a search that is over. What was opened stays open, since the reader may have been looking for it. */
  finish(): void {
    this.disclosures.forget();
    this.putBack(undefined);
  }

  private scroll(place: Place): void {
    scrollTo(place, scrollersAround(nodeOf(place)));
    for (const locked of this.lockedScrolls) locked.reached = positionOf(locked);
  }

  /** Scrolls again in each frame in which the layout has changed, unless the reader has taken over. */
  private settle(place: Place, scrollers: readonly Scroller[]): void {
    const { view } = this;
    const settling = untilReaderScrolls(view);
    const { signal } = settling;
    this.settling = settling;
    let sizes = contentSizesOf(scrollers);
    let lastFrame = SETTLED_AFTER_FRAMES;
    const check = (frame: number): void => {
      if (signal.aborted) return;
      if (contentSizesOf(scrollers) !== sizes && isUnedited(place)) {
        this.scroll(place);
        sizes = contentSizesOf(scrollers);
        lastFrame = Math.min(frame + SETTLED_AFTER_FRAMES, MAX_SETTLING_FRAMES);
      }
      if (frame < lastFrame) view.requestAnimationFrame(() => check(frame + 1));
      else settling.abort();
    };
    view.requestAnimationFrame(() => check(1));
  }

  private noteLockedAxes(scrollers: readonly Scroller[]): void {
    for (const scroller of scrollers) {
      const { element } = scroller;
      const isLocked = lockedAxesOf(scroller);
      for (const [index, axis] of (['left', 'top'] as const).entries()) {
        if (!isLocked[index] || this.lockedScrolls.some((known) => known.element === element && known.axis === axis))
          continue;
        const original = positionOf({ element, axis });
        this.lockedScrolls.push({ element, axis, original, reached: original });
      }
    }
  }

  /** A browser may not draw the text that an ellipsis stands for, however far its box is scrolled. */
  private removeEllipses(scrollers: readonly Scroller[]): void {
    for (const { element } of scrollers) {
      if (styleOf(element).textOverflow === 'ellipsis')
        this.withoutEllipsis.set(element, element.animate({ textOverflow: ['clip', 'clip'] }, { fill: 'forwards' }));
    }
  }

  private scrollBackAllBut(kept: Node | undefined): void {
    const around = kept ? elementsAround(kept, parentAcrossFrames) : [];
    for (const [element, animation] of this.withoutEllipsis) {
      if (around.includes(element)) continue;
      animation.cancel();
      this.withoutEllipsis.delete(element);
    }
    const untouched = this.lockedScrolls.filter((locked) => positionOf(locked) === locked.reached);
    this.lockedScrolls = untouched.filter(({ element }) => around.includes(element));
    for (const { element, axis, original, reached } of untouched) {
      if (reached !== original && !around.includes(element)) jumpTo(element, { [axis]: original });
    }
  }
}

/** Whether a place's offsets still lie within its nodes. */
function isUnedited({ pieces: [{ startContainer, startOffset, endContainer, endOffset }], inField }: Place): boolean {
  const holds = (node: Node, offset: number): boolean =>
    node.isConnected && offset <= ((node as Text).length ?? node.childNodes.length);
  return (
    holds(startContainer, startOffset) &&
    holds(endContainer, endOffset) &&
    (!inField || inField.value === inField.field.value)
  );
}
