// Which of a list's rows are drawn, in which elements, and what text those show.

import { firstIndexWhere } from '../../common/collections';
import { elementsAround } from '../flat-tree';
import { BlockReader, createBranch } from '../page/block-reader';
import { readBranch } from '../page/outline';
import { type Rendering, renderingOf, type Scope } from '../page/rendering';
import { Changes, OBSERVED } from '../page/watcher';
import { runAtOnce, runFor, runInSlices, SHORT_SLICE_MS, URGENT_MS, type Work, whileWanted } from '../scheduling';
import { PageText } from '../text/page-text';
import type { TextFolding } from '../text/text-folding';
import { isEmpty } from '../view/geometry';
import { visiblePartOf } from '../view/scrollers';
import type { List } from './list';
import type { ListResults } from './list-results';
import { MAX_DRAWN_ROWS, probeRows } from './row-probe';

/** The outermost elements that have a `data-index`. One inside a row is a column's, or an inner list's. */
function elementsByIndex(list: Element): Map<number, Element> {
  const elements = new Map<number, Element>();
  let outer: Element | undefined;
  for (const tree of [list, list.shadowRoot]) {
    for (const element of tree?.querySelectorAll('[data-index]') ?? []) {
      if (outer?.contains(element)) continue;
      outer = element;
      const row = Number(element.getAttribute('data-index') || Number.NaN);
      // A list may keep a hidden element for later use, with the index that it last had.
      const isTaken = (elements.get(row)?.getClientRects().length ?? 0) > 0;
      if (Number.isInteger(row) && row >= 0 && !isTaken) elements.set(row, element);
    }
  }
  return elements;
}

export class DrawnRows {
  private readonly observer: MutationObserver;
  private readonly shown = new WeakMap<Element, PageText>();
  private byIndex: Map<number, Element> | undefined;
  private probed = new Set<number>();
  /** Probing that took more than one slice. It is not repeated until the list draws again, even once it has ended. */
  private longProbing: Work | undefined;
  /** In a grid that draws only some columns, the one that was drawn in the last row is the one to try first. */
  private lastCell = 0;

  constructor(
    private readonly list: List,
    private readonly scope: Scope,
    private readonly onDraw: () => void,
  ) {
    this.observer = new MutationObserver((records) => {
      this.forget(records);
      onDraw();
    });
    for (const tree of [list.element, list.element.shadowRoot]) if (tree) this.observer.observe(tree, OBSERVED);
  }

  /** Probing must not go on to ask about rows that may be gone. */
  noteChange(): void {
    this.longProbing = undefined;
  }

  /** Whether the callbacks may be asked about one of these results' rows. The list may have become shorter since. */
  stillHas(results: ListResults, row: number): boolean {
    return row < this.rowCountOf(results);
  }

  elementOf(row: number, cell: number): Element | undefined {
    return this.list.hasOwnElements ? this.list.elementOf(row, cell) : this.indexed.get(row);
  }

  /** The results' rows that are drawn, in order. Of very many it gives those near the view. */
  rows(results: ListResults): number[] {
    const rowCount = this.rowCountOf(results);
    this.catchUp();
    if (this.list.hasOwnElements) this.probe(results, rowCount);
    const rows = [...(this.list.hasOwnElements ? this.probed : this.indexed.keys())]
      .filter((row) => row < rowCount)
      .sort((one, other) => one - other);
    if (rows.length <= MAX_DRAWN_ROWS) return rows;
    const { top } = visiblePartOf(this.list.element);
    const isPassed = (row: number): boolean =>
      (this.anyElementOf(row, results)?.getBoundingClientRect().bottom ?? top) < top;
    const first = Math.max(0, firstIndexWhere(rows.length, (index) => !isPassed(rows[index])) - MAX_DRAWN_ROWS / 4);
    return rows.slice(first, first + MAX_DRAWN_ROWS);
  }

  /** The first row of which the reader sees more than a sliver, if there is one. */
  firstInView(results: ListResults): number | undefined {
    this.catchUp();
    if (this.longProbing) runFor(URGENT_MS, this.longProbing);
    return this.rows(results).find((row) => this.isInView(results, row));
  }

  private isInView(results: ListResults, row: number): boolean {
    const element = this.stillHas(results, row) && this.anyElementOf(row, results);
    if (!element) return false;
    const { top, bottom } = visiblePartOf(element);
    return bottom - top > 1;
  }

  /** What an element shows, read and folded as the page's own text is. A cell may well show its text in a field. */
  textOf(element: Element, folding: TextFolding): PageText {
    this.catchUp();
    let text = this.shown.get(element);
    if (text?.folding === folding) return text;
    const scope = { ...this.scope, fields: true, frames: false };
    const inspect = (each: Element): Rendering => {
      if (each.shadowRoot) this.observer.observe(each.shadowRoot, OBSERVED);
      return renderingOf(each, scope);
    };
    const rendering = inspect(element);
    const top = createBranch({ element, rendering });
    const isRead = rendering.role !== 'absent' && rendering.role !== 'opaque';
    const runs = isRead ? runAtOnce(readBranch(top, new BlockReader(inspect, new Changes()))).runs : [];
    text = runAtOnce(PageText.build(runs, folding));
    this.shown.set(element, text);
    return text;
  }

  destroy(): void {
    this.observer.disconnect();
    this.longProbing = undefined;
  }

  private rowCountOf(results: ListResults): number {
    try {
      return Math.min(results.rowCount, this.list.count());
    } catch {
      // The next reading reports it.
      return 0;
    }
  }

  /** Takes in what has been drawn in this very task, of which the observer has not told yet. */
  private catchUp(): void {
    const records = this.observer.takeRecords();
    if (records.length === 0) return;
    this.forget(records);
    queueMicrotask(this.onDraw);
  }

  private get indexed(): Map<number, Element> {
    this.catchUp();
    this.byIndex ??= elementsByIndex(this.list.element);
    return this.byIndex;
  }

  private forget(records: readonly MutationRecord[]): void {
    this.byIndex = undefined;
    this.longProbing = undefined;
    for (const target of new Set(records.map((record) => record.target)))
      for (const element of elementsAround(target)) this.shown.delete(element);
  }

  private anyElementOf(row: number, results: ListResults): Element | undefined {
    if (!this.list.hasOwnElements) return this.elementOf(row, 0);
    const cells =
      results
        .segmentWith(row)
        ?.cellsOf(row)
        .map(({ cell }) => cell) ?? [];
    if (cells.includes(this.lastCell)) cells.unshift(...cells.splice(cells.indexOf(this.lastCell), 1));
    for (const cell of cells.length > 0 ? cells : [0]) {
      const element = this.elementOf(row, cell);
      if (!element) continue;
      this.lastCell = cell;
      return element;
    }
    return undefined;
  }

  private probe(results: ListResults, rowCount: number): void {
    const list = this.list.element;
    const area = visiblePartOf(list);
    if (this.longProbing || isEmpty(area)) return;
    const lastDrawn = [...this.probed];
    this.probed = new Set();
    const elementOf = (row: number): Element | undefined => this.anyElementOf(row, results);
    const probing = probeRows({ list, area, rowCount, elementOf }, lastDrawn, this.probed);
    if (runFor(SHORT_SLICE_MS, probing)) return;
    this.longProbing = probing;
    const isWanted = (): boolean => this.longProbing === probing;
    void runInSlices(whileWanted(isWanted, probing), SHORT_SLICE_MS).then(() => isWanted() && this.onDraw());
  }
}
