// Marks matches in fields that no CSS highlight can reach: as rectangles in the field's background, and with an outline
// round the field that holds the current one. They are set by an animation, which changes no attribute of the page's.

import { groupBy } from '../../common/collections';
import type { Field, FieldSpan } from '../match/place';
import { backgroundOf } from './default-styles';
import { estimateRects } from './field-layout';
import { styleOf } from './geometry';
import type { Stroke } from './highlights';

/** The text keeps its colour, so light text needs a mark through which the dark field shows. */
const OPACITY_UNDER_LIGHT_TEXT = '45%';

function hasLightText({ color }: CSSStyleDeclaration): boolean {
  const [red, green, blue] = color
    .slice(color.indexOf('(') + 1)
    .split(',')
    .map(Number.parseFloat);
  return red + green + blue > 3 * 128;
}

const BACKGROUND_PROPERTIES = [
  'backgroundImage',
  'backgroundPosition',
  'backgroundSize',
  'backgroundRepeat',
  'backgroundOrigin',
  'backgroundAttachment',
] as const;

type Background = Record<(typeof BACKGROUND_PROPERTIES)[number], string>;

/** `style` is the field's own background, which stays under the marks. */
function keyframeFor(field: Field, style: Background, strokes: readonly Stroke[]): Keyframe {
  const isLight = hasLightText(styleOf(field));
  const inks = [...new Map(strokes.map(({ ink }) => [ink.name, ink])).values()];
  const colours = new Map(inks.map((ink) => [ink.name, backgroundOf(field, ink)]));
  // The first layer of a background is the top one.
  const marks = [...strokes]
    .sort((one, other) => other.ink.priority - one.ink.priority)
    .flatMap(({ place, ink }) => estimateRects(place.inField as FieldSpan).map((rect) => ({ rect, ink })));
  const layers = (own: string, valueFor: (mark: (typeof marks)[number]) => string): string =>
    [...marks.map(valueFor), own].join();
  const current = inks.find(({ isCurrent }) => isCurrent);
  // A field scrolls its text without its background, in Firefox even with `background-attachment: local`.
  const { scrollLeft, scrollTop } = field;
  return {
    backgroundImage: layers(style.backgroundImage, ({ ink }) => {
      const colour = colours.get(ink.name);
      const shown = isLight ? `color-mix(in srgb, ${colour} ${OPACITY_UNDER_LIGHT_TEXT}, transparent)` : colour;
      return `linear-gradient(${shown}, ${shown})`;
    }),
    backgroundPosition: layers(
      style.backgroundPosition,
      ({ rect }) => `${rect.left - scrollLeft}px ${rect.top - scrollTop}px`,
    ),
    backgroundSize: layers(
      style.backgroundSize,
      ({ rect }) => `${rect.right - rect.left}px ${rect.bottom - rect.top}px`,
    ),
    backgroundRepeat: layers(style.backgroundRepeat, () => 'no-repeat'),
    backgroundOrigin: layers(style.backgroundOrigin, () => 'padding-box'),
    backgroundAttachment: layers(style.backgroundAttachment, () => 'scroll'),
    ...(current && { outline: `2px solid ${colours.get(current.name)}` }),
  };
}

export class FieldMarks {
  private readonly marked = new Map<Field, { animation: Animation; own: Background }>();

  get isShowing(): boolean {
    return this.marked.size > 0;
  }

  /** Replaces the marks. Each stroke must be in a field. */
  show(strokes: readonly Stroke[]): void {
    const byField = groupBy(strokes, ({ place }) => (place.inField as FieldSpan).field);
    for (const [field, { animation }] of this.marked) {
      if (byField.has(field)) continue;
      animation.cancel();
      this.marked.delete(field);
    }
    const keyframes = [...byField].map(([field, inField]) => {
      const { animation, own } = this.marked.get(field) ?? this.start(field);
      return [animation.effect as KeyframeEffect, keyframeFor(field, own, inField)] as const;
    });
    // A field keeps its animation, since Firefox lays out the whole value again when one starts or ends.
    for (const [effect, keyframe] of keyframes) effect.setKeyframes([keyframe, keyframe]);
  }

  private start(field: Field): { animation: Animation; own: Background } {
    const style = styleOf(field);
    const own = Object.fromEntries(BACKGROUND_PROPERTIES.map((name) => [name, style[name]])) as Background;
    const animation = field.animate(null, { fill: 'forwards' });
    // A browser may otherwise drop an animation that has ended.
    animation.persist();
    this.marked.set(field, { animation, own });
    return { animation, own };
  }
}
