import { elementsAround, type View } from '../flat-tree';
import { nodeOf, type Place } from '../match/place';
import { DefaultStyles } from './default-styles';
import { createValueRange, type ValueRange } from './measure';
import type { Ink } from './palette';

/** A place, and what to paint it with. */
export interface Stroke {
  readonly place: Place;
  readonly ink: Ink;
}

/** One finder's share of one document's CSS highlights. Another finder of the same name adds to the same ones. */
export class Highlights {
  private readonly view: View;
  /** Kept, since a frame's window has another once it has navigated. */
  private readonly registry: HighlightRegistry;
  private readonly styles: DefaultStyles;
  private ranges: [name: string, range: StaticRange | ValueRange][] = [];
  private inks = new Map<string, Ink>();
  /** An element with a highlight in each tree that has one. */
  private samples = new Map<Node, Element>();

  constructor(view: View) {
    this.view = view;
    this.registry = view.CSS.highlights;
    this.styles = DefaultStyles.acquire(view, this);
  }

  /** Replaces what is painted. Returns the strokes in fields that no highlight can reach. */
  show(strokes: readonly Stroke[]): Stroke[] {
    const { view, registry } = this;
    const old = this.ranges;
    const unreached: Stroke[] = [];
    this.ranges = [];
    this.inks = new Map();
    this.samples = new Map();
    for (const stroke of strokes) {
      const { place, ink } = stroke;
      this.inks.set(ink.name, ink);
      if (place.inField) {
        const range = createValueRange(place.inField);
        if (range) this.add(ink, range, nodeOf(place));
        else unreached.push(stroke);
      } else {
        // Static ranges, since a browser must visit every live one whenever the page changes.
        for (const part of place.parts) this.add(ink, new view.StaticRange(part), part.startContainer);
      }
    }
    for (const [name, range] of old) {
      const highlight = registry.get(name);
      if (highlight?.delete(range) && highlight.size === 0) registry.delete(name);
      if ('disconnect' in range) range.disconnect();
    }
    return unreached;
  }

  /** Makes sure that what is painted has colours, and the `expected` inks too, so that the page is restyled only once. */
  colour(expected: readonly Ink[]): void {
    const inks = [...expected.filter(({ name }) => !this.inks.has(name)), ...this.inks.values()];
    this.styles.colourRoot(inks);
    for (const element of this.samples.values()) this.styles.colourTreeOf(element, inks);
  }

  destroy(): void {
    this.show([]);
    this.styles.release(this);
  }

  private add({ name, priority }: Ink, range: StaticRange | ValueRange, node: Node): void {
    const highlight = this.registry.get(name) ?? Object.assign(new this.view.Highlight(), { priority });
    // A term's priority goes by its length, so it changes with the query.
    if (priority < 0 && highlight.priority < 0) highlight.priority = priority;
    highlight.add(range);
    if (!this.registry.has(name)) this.registry.set(name, highlight);
    this.ranges.push([name, range]);
    const tree = node.getRootNode();
    if (this.samples.has(tree)) return;
    // Text that lies directly in a shadow root is styled as its host is.
    const element = node.parentElement ?? elementsAround(node)[0];
    if (element) this.samples.set(element.getRootNode(), element);
  }
}
