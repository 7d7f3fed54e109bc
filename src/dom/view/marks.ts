// Marks the matches that no CSS highlight can reach, in fields or in WebKit: as rectangles in the background of the element
// around them, and for the current one in a field, a drawing or a list's row with an outline. They are set by an animation, which
// changes no attribute of the page's.

import { groupBy } from '../../common/collections';
import { elementsAround } from '../flat-tree';
import { nodeOf, type Place, toRange } from '../match/place';
import { isSvg } from '../page/svg';
import { backgroundOf } from './default-styles';
import { estimateRects } from './field-layout';
import { boxAround, moveBy, type Rect, styleOf, toInsideOf } from './geometry';
import type { Decoration } from './highlights';
import { rectsInText } from './measure';
import type { HighlightStyle } from './palette';
import { isWebKit } from './webkit';

/** A rectangle in an element's background, measured from the inside of its border. Without one it is an outline. */
interface Mark {
  readonly element: Element;
  readonly highlightStyle: HighlightStyle;
  readonly rect?: Rect;
  /** An outline around a list's row would be hidden by its neighbours and by the list's edges. */
  readonly isInside?: boolean;
}

interface Marked {
  readonly animation: Animation;
  /** The element's own background, which stays under the marks. */
  readonly own: Background;
  keyframe: string;
}

/** The text keeps its colour, so light text needs a mark through which the dark background shows. */
const OPACITY_UNDER_LIGHT_TEXT = '45%';

/** A tile is as large as its element, and takes memory for each pixel. */
const MAX_TILE_PIXELS = 1_000_000;

const BACKGROUND_PROPERTIES = [
  'backgroundImage',
  'backgroundPosition',
  'backgroundSize',
  'backgroundRepeat',
  'backgroundOrigin',
  'backgroundClip',
  'backgroundAttachment',
] as const;

type Background = Record<(typeof BACKGROUND_PROPERTIES)[number], string>;

function hasLightText({ color }: CSSStyleDeclaration): boolean {
  const [red, green, blue] = color
    .slice(color.indexOf('(') + 1)
    .split(',')
    .map(Number.parseFloat);
  return red + green + blue > 3 * 128;
}

/** The innermost element around some text that has a background in one piece. */
function backdropOf(bounds: StaticRangeInit): Element | undefined {
  const { startContainer, endContainer } = bounds;
  return elementsAround(
    startContainer === endContainer ? startContainer : toRange(bounds).commonAncestorContainer,
  ).find(
    (element) =>
      !(element as SVGElement).ownerSVGElement &&
      !styleOf(element).display.startsWith('ruby') &&
      element.getClientRects().length === 1,
  );
}

/** The body's background is the whole page's, unless the root has one of its own. */
function originOf(backdrop: Element): Element {
  const { body, documentElement } = backdrop.ownerDocument;
  if (backdrop !== body) return backdrop;
  const { backgroundColor, backgroundImage } = styleOf(documentElement);
  return backgroundImage === 'none' && backgroundColor === 'rgba(0, 0, 0, 0)' ? documentElement : body;
}

function marksInText(place: Place, highlightStyle: HighlightStyle): Mark[] {
  const marks: Mark[] = place.pieces.flatMap((bounds) => {
    const element = backdropOf(bounds);
    return element
      ? rectsInText(bounds).map((rect) => ({ element, highlightStyle, rect: toInsideOf(originOf(element), rect) }))
      : [];
  });
  // A drawing's shapes may cover its background.
  const box = highlightStyle.isCurrent ? boxAround(nodeOf(place)) : undefined;
  return box && isSvg(box) ? [...marks, { element: box, highlightStyle }] : marks;
}

function marksFor({ place, highlightStyle }: Decoration): Mark[] {
  if (place.wholeRow) return [{ element: place.wholeRow, highlightStyle, isInside: true }];
  if (!place.inField) return marksInText(place, highlightStyle);
  const element = place.inField.field;
  // A field scrolls its text without its background, in Firefox even with `background-attachment: local`.
  const rects = estimateRects(place.inField).map((rect) => moveBy(rect, -element.scrollLeft, -element.scrollTop));
  return [
    ...rects.map((rect) => ({ element, highlightStyle, rect })),
    ...(highlightStyle.isCurrent ? [{ element, highlightStyle }] : []),
  ];
}

function rectangleLayer({ left, top, right, bottom }: Rect, colour: string): Background {
  return {
    backgroundImage: `linear-gradient(${colour}, ${colour})`,
    backgroundPosition: `${left}px ${top}px`,
    backgroundSize: `${right - left}px ${bottom - top}px`,
    backgroundRepeat: 'no-repeat',
    backgroundOrigin: 'padding-box',
    backgroundClip: 'border-box',
    backgroundAttachment: 'scroll',
  };
}

/** A layer that may be repeated: a clear tile with the rectangle in its corner, so large that no repeat is seen. */
function tileLayer(rect: Rect, colour: string, { width, height }: DOMRect): Background {
  const { left, top, right, bottom } = rect;
  return {
    ...rectangleLayer(rect, colour),
    backgroundImage: `conic-gradient(at ${right - left}px ${bottom - top}px, transparent 75%, ${colour} 0)`,
    backgroundSize: `${Math.ceil(width + right - left)}px ${Math.ceil(height + bottom - top)}px`,
  };
}

/** WebKit rounds the number of animated layers up to a power of two, with stray copies. Empty layers leave no room for those. */
function padded(layers: Background[], own: Background): Background[] {
  if (layers.length === 0) return layers;
  const count = layers.length + own.backgroundRepeat.split(',').length;
  const missing = 2 ** Math.ceil(Math.log2(count)) - count;
  return [...layers, ...Array<Background>(missing).fill({ ...layers[0], backgroundImage: 'none' })];
}

/**
 * The layers that draw these rectangles, the top one first. WebKit animates the repeat and the clip of the top layer
 * alone. So there the others are tiles, and there are none if the element's own image could not bear to be a lower layer.
 */
function layersFor(element: Element, own: Background, fills: readonly [Rect, string][]): Background[] {
  if (!isWebKit(element.ownerDocument.defaultView)) return fills.map((fill) => rectangleLayer(...fill));
  const isOwnPlain = !own.backgroundRepeat.includes('no-repeat') && !own.backgroundClip.includes('text');
  if (own.backgroundImage !== 'none' && !isOwnPlain) return [];
  const box = element.getBoundingClientRect();
  const isTileable = box.width * box.height <= MAX_TILE_PIXELS && originOf(element) === element;
  const inside = fills.filter(
    ([{ left, top, right, bottom }]) =>
      !isTileable || (right > 0 && bottom > 0 && left < box.width && top < box.height),
  );
  const layers = inside
    .slice(0, isTileable ? undefined : 1)
    .map((fill, index) => (index === 0 ? rectangleLayer(...fill) : tileLayer(...fill, box)));
  return padded(layers, own);
}

function keyframeFor(element: Element, own: Background, marks: readonly Mark[]): Keyframe {
  const isLight = hasLightText(styleOf(element));
  const highlightStyles = [
    ...new Map(marks.map(({ highlightStyle }) => [highlightStyle.name, highlightStyle])).values(),
  ];
  const colours = new Map(
    highlightStyles.map((highlightStyle) => [highlightStyle.name, backgroundOf(element, highlightStyle)]),
  );
  const fills = [...marks]
    .sort((one, other) => other.highlightStyle.priority - one.highlightStyle.priority)
    .flatMap(({ rect, highlightStyle }): [Rect, string][] => {
      const colour = colours.get(highlightStyle.name) as string;
      const shown = isLight ? `color-mix(in srgb, ${colour} ${OPACITY_UNDER_LIGHT_TEXT}, transparent)` : colour;
      return rect ? [[rect, shown]] : [];
    });
  const layers = [...layersFor(element, own, fills), own];
  const current = highlightStyles.find(({ isCurrent }) => isCurrent);
  const isOutlined = current && (layers.length === 1 || marks.some(({ rect }) => !rect));
  return {
    ...Object.fromEntries(BACKGROUND_PROPERTIES.map((name) => [name, layers.map((layer) => layer[name]).join()])),
    ...(isOutlined && { outline: `2px solid ${colours.get(current.name)}` }),
    ...(marks.some(({ isInside }) => isInside) && { outlineOffset: '-2px' }),
    // WebKit draws no background on a field or button that has its native look.
    ...(isWebKit(element.ownerDocument.defaultView) && { appearance: 'none' }),
  };
}

export class Marks {
  private readonly marked = new Map<Element, Marked>();

  /** Replaces the marks. */
  show(decorations: readonly Decoration[]): void {
    const byElement = groupBy(decorations.flatMap(marksFor), ({ element }) => element);
    for (const [element, { animation }] of this.marked) {
      if (byElement.has(element)) continue;
      animation.cancel();
      this.marked.delete(element);
    }
    const keyframes = [...byElement].map(([element, marks]) => {
      const marked = this.marked.get(element) ?? this.start(element);
      return [marked, keyframeFor(element, marked.own, marks)] as const;
    });
    // An element keeps its animation, since Firefox lays out a field's whole value again when one starts or ends.
    for (const [marked, keyframe] of keyframes) {
      const serialized = JSON.stringify(keyframe);
      if (serialized !== marked.keyframe)
        (marked.animation.effect as KeyframeEffect).setKeyframes([keyframe, keyframe]);
      marked.keyframe = serialized;
    }
  }

  private start(element: Element): Marked {
    const style = styleOf(element);
    const own = Object.fromEntries(BACKGROUND_PROPERTIES.map((name) => [name, style[name]])) as Background;
    const animation = element.animate(null, { fill: 'forwards' });
    // A browser may otherwise drop an animation that has ended.
    animation.persist();
    const marked = { animation, own, keyframe: '' };
    this.marked.set(element, marked);
    return marked;
  }
}
