// The browser's registry of CSS highlights, which paints ranges without changing the page's nodes.

import { groupBy } from '../../common/collections';
import { elementsAround, type View } from '../flat-tree';
import type { Place } from '../match/place';
import { DefaultStyles } from './default-styles';
import { createValueRange, type ValueRange } from './measure';
import type { HighlightStyle } from './palette';
import { type HighlightFault, HighlightFaults, isWebKit } from './webkit';

export function canHighlight(view: View): boolean {
  return view.CSS?.highlights !== undefined && typeof view.Highlight === 'function';
}

/** A place, and what to paint it with. */
export interface Decoration {
  readonly place: Place;
  readonly highlightStyle: HighlightStyle;
}

/** One finder's share of one document's CSS highlights. Another finder of the same name adds to the same ones. */
export class Highlights {
  /** Kept, since a frame's window has another once it has navigated. */
  private readonly registry: HighlightRegistry;
  private readonly root: Element;
  private readonly styles: DefaultStyles;
  private readonly painted = new Map<Decoration, (StaticRange | ValueRange)[]>();
  /** The decorations that the browser does not paint. */
  private readonly faults = new Map<Decoration, HighlightFault>();
  private highlightStyles = new Map<string, HighlightStyle>();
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
   * Replaces what is painted. A decoration that stays is left alone, since each range costs the browser some work.
   * Returns the decorations that no highlight can reach.
   */
  show(decorations: readonly Decoration[]): Decoration[] {
    const wanted = new Set(decorations);
    const unwanted = [...this.painted.keys()].filter((decoration) => !wanted.has(decoration));
    const removed = groupBy(unwanted, ({ highlightStyle }) => highlightStyle.name);
    for (const [name, group] of removed) this.remove(name, group);
    this.highlightStyles = new Map(decorations.map(({ highlightStyle }) => [highlightStyle.name, highlightStyle]));
    this.samples = new Map();
    const judge = isWebKit(this.view) ? new HighlightFaults() : undefined;
    for (const decoration of decorations) {
      if (!this.painted.has(decoration) || this.faults.get(decoration) === 'concealed') this.add(decoration, judge);
      const { pieces, inField } = decoration.place;
      for (const node of inField ? [inField.field] : pieces.map((piece) => piece.startContainer)) this.noteTreeOf(node);
    }
    for (const name of removed.keys()) if (this.registry.get(name)?.size === 0) this.registry.delete(name);
    return [...this.faults].flatMap(([decoration, fault]) => (fault === 'concealed' ? [] : [decoration]));
  }

  /** Makes sure that what is painted has colours, and the `expected` styles too, so that the page is restyled only once. */
  colour(expected: readonly HighlightStyle[]): void {
    const highlightStyles = [
      ...expected.filter(({ name }) => !this.highlightStyles.has(name)),
      ...this.highlightStyles.values(),
    ];
    this.styles.colourRoot(highlightStyles);
    for (const element of this.samples.size > 0 ? this.samples.values() : [this.root])
      this.styles.colourTreeOf(element, highlightStyles);
  }

  destroy(): void {
    this.show([]);
    this.styles.release(this);
  }

  private rangesFor({ pieces, inField, wholeRow }: Place): (StaticRange | ValueRange)[] {
    if (wholeRow) return [];
    // Static ranges, since a browser must visit every live one whenever the page changes.
    if (!inField) return pieces.map((piece) => new this.view.StaticRange(piece));
    const range = createValueRange(inField);
    return range ? [range] : [];
  }

  private add(decoration: Decoration, judge: HighlightFaults | undefined): void {
    const { name, priority } = decoration.highlightStyle;
    const fault = decoration.place.inField || decoration.place.wholeRow ? undefined : judge?.at(decoration.place);
    const ranges = fault === 'concealed' || fault === 'misplaced' ? [] : this.rangesFor(decoration.place);
    this.painted.set(decoration, ranges);
    if (fault || ranges.length === 0) this.faults.set(decoration, fault ?? 'unpainted');
    else this.faults.delete(decoration);
    if (ranges.length === 0) return;
    const highlight = this.registry.get(name) ?? Object.assign(new this.view.Highlight(), { priority });
    // A term's priority goes by its length, so it changes with the query.
    if (highlight.priority !== priority && priority < 0 && highlight.priority < 0) highlight.priority = priority;
    for (const range of ranges) highlight.add(range);
    if (!this.registry.has(name)) this.registry.set(name, highlight);
  }

  private remove(name: string, decorations: readonly Decoration[]): void {
    const highlight = this.registry.get(name);
    const ranges = decorations.flatMap((decoration) => this.painted.get(decoration) ?? []);
    // In Firefox each deletion takes time in proportion to the highlight's size.
    if (highlight?.size === ranges.length && ranges.every((range) => highlight.has(range))) highlight.clear();
    else for (const range of ranges) highlight?.delete(range);
    for (const range of ranges) if ('disconnect' in range) range.disconnect();
    for (const decoration of decorations) for (const known of [this.painted, this.faults]) known.delete(decoration);
  }

  private noteTreeOf(node: Node): void {
    if (this.samples.has(node.getRootNode())) return;
    // Text that lies directly in a shadow root is styled as its host is.
    const element = node.parentElement ?? elementsAround(node)[0];
    if (element) this.samples.set(element.getRootNode(), element);
  }
}
