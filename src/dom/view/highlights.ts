// The browser's registry of CSS highlights, which paints ranges without changing the page's nodes.

import { groupBy } from '../../common/collections';
import { elementsAround, type View } from '../flat-tree';
import type { Place } from '../match/place';
import { DefaultStyles } from './default-styles';
import { createValueRange, type ValueRange } from './measure';
import type { Ink } from './palette';
import { type HighlightFault, HighlightFaults, isWebKit } from './webkit';

export function canHighlight(view: View): boolean {
  return view.CSS?.highlights !== undefined && typeof view.Highlight === 'function';
}

/** A place, and what to paint it with. */
export interface Stroke {
  readonly place: Place;
  readonly ink: Ink;
}

/** One finder's share of one document's CSS highlights. Another finder of the same name adds to the same ones. */
export class Highlights {
  /** Kept, since a frame's window has another once it has navigated. */
  private readonly registry: HighlightRegistry;
  private readonly root: Element;
  private readonly styles: DefaultStyles;
  private readonly painted = new Map<Stroke, (StaticRange | ValueRange)[]>();
  /** The strokes that the browser does not paint. */
  private readonly faults = new Map<Stroke, HighlightFault>();
  private inks = new Map<string, Ink>();
  /** An element with a highlight in each tree that has one. */
  private samples = new Map<Node, Element>();

  constructor(private readonly view: View) {
    this.registry = view.CSS.highlights;
    this.root = view.document.documentElement;
    this.styles = DefaultStyles.acquire(view, this);
  }

  get paintsAll(): boolean {
    return this.faults.size === 0;
  }

  /**
   * Replaces what is painted. A stroke that stays is left alone, since each range costs the browser some work.
   * Returns the strokes that no highlight can reach.
   */
  show(strokes: readonly Stroke[]): Stroke[] {
    const wanted = new Set(strokes);
    const unwanted = [...this.painted.keys()].filter((stroke) => !wanted.has(stroke));
    const removed = groupBy(unwanted, ({ ink }) => ink.name);
    for (const [name, group] of removed) this.remove(name, group);
    this.inks = new Map(strokes.map(({ ink }) => [ink.name, ink]));
    this.samples = new Map();
    const judge = isWebKit(this.view) ? new HighlightFaults() : undefined;
    for (const stroke of strokes) {
      if (!this.painted.has(stroke) || this.faults.get(stroke) === 'concealed') this.add(stroke, judge);
      const { parts, inField } = stroke.place;
      for (const node of inField ? [inField.field] : parts.map((part) => part.startContainer)) this.noteTreeOf(node);
    }
    for (const name of removed.keys()) if (this.registry.get(name)?.size === 0) this.registry.delete(name);
    return [...this.faults].flatMap(([stroke, fault]) => (fault === 'concealed' ? [] : [stroke]));
  }

  /** Makes sure that what is painted has colours, and the `expected` inks too, so that the page is restyled only once. */
  colour(expected: readonly Ink[]): void {
    const inks = [...expected.filter(({ name }) => !this.inks.has(name)), ...this.inks.values()];
    this.styles.colourRoot(inks);
    for (const element of this.samples.size > 0 ? this.samples.values() : [this.root])
      this.styles.colourTreeOf(element, inks);
  }

  destroy(): void {
    this.show([]);
    this.styles.release(this);
  }

  private rangesFor({ parts, inField, standIn }: Place): (StaticRange | ValueRange)[] {
    if (standIn) return [];
    // Static ranges, since a browser must visit every live one whenever the page changes.
    if (!inField) return parts.map((part) => new this.view.StaticRange(part));
    const range = createValueRange(inField);
    return range ? [range] : [];
  }

  private add(stroke: Stroke, judge: HighlightFaults | undefined): void {
    const { name, priority } = stroke.ink;
    const fault = stroke.place.inField || stroke.place.standIn ? undefined : judge?.at(stroke.place);
    const ranges = fault === 'concealed' || fault === 'misplaced' ? [] : this.rangesFor(stroke.place);
    this.painted.set(stroke, ranges);
    if (fault || ranges.length === 0) this.faults.set(stroke, fault ?? 'unpainted');
    else this.faults.delete(stroke);
    if (ranges.length === 0) return;
    const highlight = this.registry.get(name) ?? Object.assign(new this.view.Highlight(), { priority });
    // A term's priority goes by its length, so it changes with the query.
    if (highlight.priority !== priority && priority < 0 && highlight.priority < 0) highlight.priority = priority;
    for (const range of ranges) highlight.add(range);
    if (!this.registry.has(name)) this.registry.set(name, highlight);
  }

  private remove(name: string, strokes: readonly Stroke[]): void {
    const highlight = this.registry.get(name);
    const ranges = strokes.flatMap((stroke) => this.painted.get(stroke) ?? []);
    // In Firefox each deletion takes time in proportion to the highlight's size.
    if (highlight?.size === ranges.length && ranges.every((range) => highlight.has(range))) highlight.clear();
    else for (const range of ranges) highlight?.delete(range);
    for (const range of ranges) if ('disconnect' in range) range.disconnect();
    for (const stroke of strokes) for (const known of [this.painted, this.faults]) known.delete(stroke);
  }

  private noteTreeOf(node: Node): void {
    if (this.samples.has(node.getRootNode())) return;
    // Text that lies directly in a shadow root is styled as its host is.
    const element = node.parentElement ?? elementsAround(node)[0];
    if (element) this.samples.set(element.getRootNode(), element);
  }
}
