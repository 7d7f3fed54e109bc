// Tells where matches and blocks are relative to the screen. It remembers what it measures, so it serves one moment.

import { frameOf } from '../flat-tree';
import { documentOf } from '../match/place';
import type { Results } from '../match/results';
import type { Layer } from '../page/block';
import { enclose, expand, intersect, isEmpty, outOfFrames, type Rect } from './geometry';
import { rectsOf } from './measure';

// The sides of the visible area beyond which something lies, as bits. What has none is on the screen.
export const ABOVE = 1;
export const BELOW = 2;
export const LEFT = 4;
export const RIGHT = 8;

/** Matches `first` to `last`, which are laid out one after another in the same layer. */
export interface Stretch {
  readonly first: number;
  readonly last: number;
  readonly layer: Layer | undefined;
  /** The block of the first. */
  readonly element: Element;
}

export function* stretchesOf({ text: { runs, runStarts }, matches }: Results): Generator<Stretch> {
  for (let from = 0, to = 1; from < runs.length; from = to++) {
    const { layer, element } = runs[from].block;
    while (to < runs.length && runs[to].block.layer === layer) to++;
    const first = matches.firstFrom(runStarts[from]);
    const last = matches.firstFrom(runStarts[to]) - 1;
    if (first <= last) yield { first, last, layer, element };
  }
}

export function sidesOf(rect: Rect, area: Rect): number {
  return (
    (rect.bottom < area.top ? ABOVE : 0) |
    (rect.top > area.bottom ? BELOW : 0) |
    (rect.right < area.left ? LEFT : 0) |
    (rect.left > area.right ? RIGHT : 0)
  );
}

export function rectOfElement(element: Element): Rect {
  return outOfFrames(element.getBoundingClientRect(), element.ownerDocument);
}

/** All its rectangles are in the viewport of the outermost document of this origin. */
export class Screen {
  readonly viewport: Rect;
  private readonly slack: [sideways: number, upAndDown: number];
  private readonly areas = new Map<Layer, Rect>();
  private readonly rects = new Map<number, Rect>();

  /** What is within `margin`, as a share of the viewport's size, counts as on the screen. */
  constructor(
    private readonly results: Results,
    document: Document,
    margin: number,
  ) {
    let outermost = document;
    for (let frame = frameOf(document); frame; frame = frameOf(outermost)) outermost = frame.ownerDocument;
    const { innerWidth = 0, innerHeight = 0 } = outermost.defaultView ?? {};
    this.slack = [innerWidth * margin, innerHeight * margin];
    const whole = expand({ left: 0, top: 0, right: innerWidth, bottom: innerHeight }, ...this.slack);
    const frame = frameOf(document);
    this.viewport = frame ? intersect(whole, expand(rectOfElement(frame), ...this.slack)) : whole;
  }

  /** The part of the screen in which a layer's text can be seen. It is empty if the layer is off the screen. */
  areaOf(layer: Layer | undefined): Rect {
    if (!layer || layer.placement === 'fixed') return this.viewport;
    let area = this.areas.get(layer);
    if (!area) {
      area = this.areaOf(layer.parent);
      if (layer.placement === 'clipping' && !isEmpty(area))
        area = intersect(area, expand(rectOfElement(layer.element), ...this.slack));
      this.areas.set(layer, area);
    }
    return area;
  }

  rectOfMatch(index: number): Rect {
    let rect = this.rects.get(index);
    if (!rect) {
      const place = this.results.placeAt(index);
      rect = outOfFrames(enclose(rectsOf(place)), documentOf(place));
      this.rects.set(index, rect);
    }
    return rect;
  }
}
