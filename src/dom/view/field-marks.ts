// Marks matches in fields that no CSS highlight can reach: as rectangles in the field's background, and with an outline
// round the field that holds the current one. They are set by an animation, which changes no attribute of the page's.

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

function keyframeFor(field: Field, strokes: readonly Stroke[]): Keyframe {
  const style = styleOf(field);
  const isLight = hasLightText(style);
  const inks = new Set(strokes.map(({ ink }) => ink));
  const colours = new Map([...inks].map((ink) => [ink, backgroundOf(field, ink)]));
  // The first layer of a background is the top one.
  const marks = [...strokes]
    .sort((one, other) => other.ink.priority - one.ink.priority)
    .flatMap(({ place, ink }) => estimateRects(place.inField as FieldSpan).map((rect) => ({ rect, ink })));
  const layers = (own: string, valueFor: (mark: (typeof marks)[number]) => string): string =>
    [...marks.map(valueFor), own].join();
  const current = [...inks].find(({ isCurrent }) => isCurrent);
  // A field scrolls its text without its background, in Firefox even with `background-attachment: local`.
  const { scrollLeft, scrollTop } = field;
  return {
    backgroundImage: layers(style.backgroundImage, ({ ink }) => {
      const colour = colours.get(ink);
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
    ...(current && { outline: `2px solid ${colours.get(current)}` }),
  };
}

export class FieldMarks {
  private animations: Animation[] = [];

  get isShowing(): boolean {
    return this.animations.length > 0;
  }

  /** Replaces the marks. Each stroke must be in a field. */
  show(strokes: readonly Stroke[]): void {
    for (const animation of this.animations) animation.cancel();
    const byField = new Map<Field, Stroke[]>();
    for (const stroke of strokes) {
      const { field } = stroke.place.inField as FieldSpan;
      if (!byField.get(field)?.push(stroke)) byField.set(field, [stroke]);
    }
    const keyframes = [...byField].map(([field, inField]) => [field, keyframeFor(field, inField)] as const);
    this.animations = keyframes.map(([field, keyframe]) => field.animate([keyframe, keyframe], { fill: 'forwards' }));
  }
}
