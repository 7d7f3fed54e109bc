// Shows matches: as CSS highlights, or where the browser has none, by selecting the current one.

import type { Results } from '../match/results';
import type { View } from '../types';
import { DefaultStyles } from './default-styles';
import { canHighlight } from './highlight-support';
import { matchesNearViewport } from './viewport';

export interface Painter {
  /** Does whatever is slow the first time, before the rest of the work. */
  prepare?(): void;
  /** `current` is -1 if no match is. */
  paint(results: Results | undefined, current: number): void;
  destroy(): void;
}

/** One finder's share of a named highlight. Another finder of the same name adds to the same one. */
class Share {
  private readonly view: View;
  private readonly name: string;
  private readonly priority: number;
  private ranges: StaticRange[] = [];

  constructor(view: View, name: string, priority: number) {
    this.view = view;
    this.name = name;
    this.priority = priority;
  }

  /** Static ranges, since a browser must visit every live one whenever the page changes. */
  show(parts: readonly StaticRangeInit[]): void {
    const { view, name } = this;
    const { highlights } = view.CSS;
    const highlight = highlights.get(name) ?? Object.assign(new view.Highlight(), { priority: this.priority });
    for (const range of this.ranges) highlight.delete(range);
    this.ranges = parts.map((part) => new view.StaticRange(part));
    for (const range of this.ranges) highlight.add(range);
    if (highlight.size === 0) highlights.delete(name);
    else if (!highlights.has(name)) highlights.set(name, highlight);
  }
}

class HighlightPainter implements Painter {
  private readonly view: View;
  private readonly styles: DefaultStyles;
  private readonly all: Share;
  private readonly current: Share;

  constructor(view: View, name: string) {
    this.view = view;
    this.styles = new DefaultStyles(view, name);
    this.all = new Share(view, name, 0);
    this.current = new Share(view, `${name}-current`, 1);
  }

  prepare(): void {
    this.styles.install();
  }

  paint(results: Results | undefined, current: number): void {
    const parts = results ? matchesNearViewport(results, this.view).flatMap((index) => results.partsOf(index)) : [];
    const currentParts = results && current >= 0 ? results.partsOf(current) : [];
    for (const node of new Set([...parts, ...currentParts].map((part) => part.startContainer))) this.styles.cover(node);
    this.all.show(parts);
    this.current.show(currentParts);
  }

  destroy(): void {
    this.paint(undefined, -1);
    this.styles.remove();
  }
}

class SelectionPainter implements Painter {
  private readonly view: View;
  private selected: Range | undefined;

  constructor(view: View) {
    this.view = view;
  }

  paint(results: Results | undefined, current: number): void {
    const range = results && current >= 0 ? results.rangeAt(current) : undefined;
    const selection = this.view.getSelection();
    const { selected } = this;
    // Painting again, as a scroll does, must not take back a selection that the reader has made since.
    if (!selection || (range && selected && isSameRange(range, selected))) return;
    if (range) selection.setBaseAndExtent(range.startContainer, range.startOffset, range.endContainer, range.endOffset);
    else if (selected && `${selection}` === `${selected}`) selection.removeAllRanges();
    this.selected = range;
  }

  destroy(): void {
    this.paint(undefined, -1);
  }
}

function isSameRange(left: Range, right: Range): boolean {
  return (
    left.startContainer === right.startContainer &&
    left.startOffset === right.startOffset &&
    left.endContainer === right.endContainer &&
    left.endOffset === right.endOffset
  );
}

export function createPainter(view: View, name: string): Painter {
  return canHighlight(view) ? new HighlightPainter(view, name) : new SelectionPainter(view);
}
