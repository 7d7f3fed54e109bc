// The entry to view/: decides which matches to paint, and keeps that up to date as the page scrolls.

import { groupBy } from '../../common/collections';
import type { View } from '../flat-tree';
import type { AllResults } from '../match/all-results';
import { documentOf, placeOf } from '../match/place';
import type { Query, Results } from '../match/results';
import { LONG_RESTS, Throttle } from '../scheduling';
import { type Decoration, Highlights } from './highlights';
import { Marks } from './marks';
import { currentStyle, type HighlightStyle, matchStyle, styleOfTerm, termStyle } from './palette';
import { rowDecorationsOf } from './row-decorations';
import { Screen, stretchesOf } from './screen';
import { Survey } from './survey';
import { addVisibleMatches } from './visible-matches';

/** Shows a finder's matches. */
export interface Painter {
  /** Does whatever is slow the first time, before the rest of the work. */
  prepare?(query: Query): void;
  /** `current` is -1 if no match is. */
  paint(allResults: AllResults | undefined, current: number): void;
  /** Paints the lists' rows again. It must do so at once, since a recycled row still has the highlights of its last text. */
  paintRows(): void;
  /** Hears that the text may be elsewhere on the screen. */
  noteMove?(): void;
  destroy(): void;
}

/** This many matches on a page this short cost a browser little, so they are all painted, wherever they are. */
const FEW_MATCHES = 256;
const SHORT_PAGE_UNITS = 200_000;
/** Of the viewport's size: what a quick scroll brings in before the next frame is painted. */
const MARGIN = 0.25;
/** No event tells of a page that replaces its style sheets, or of every way in which text can move. */
const RECHECK_MS = 250;
/** The most of a page's time that rechecking may take. It measures less often where that is slow. */
const RECHECK_SHARE = 0.02;
/** Terms get their colours before they are painted, up to this many, since each addition restyles the page. */
const TERMS_COLOURED_AHEAD = 32;

function paintsAll({ count, text }: Results): boolean {
  return count === 0 || (count <= FEW_MATCHES && text.units.length <= SHORT_PAGE_UNITS);
}

/** Paints matches as CSS highlights. Of many it paints those near the screen, and keeps up as that changes. */
export class HighlightPainter implements Painter {
  private readonly highlights = new Map<Document, Highlights>();
  private readonly marks = new Marks();
  private readonly survey = new Survey();
  private readonly surveying: Throttle;

  /** Undefined while there are no matches. */
  private allResults: AllResults | undefined;
  private current = -1;
  /** The current match's decoration, unless it lies in a list. */
  private currentInPage: Decoration[] = [];
  /** The decorations of each match that is painted in the page's own text. */
  private painted = new Map<number, Decoration[]>();
  private inRows: Decoration[] = [];
  private frame = 0;
  private recheckTimer = 0;
  private nextMeasuring = 0;

  constructor(
    private readonly view: View,
    private readonly name: string,
  ) {
    this.surveying = new Throttle(view, LONG_RESTS, async () => {
      if (this.results) await this.survey.update(this.results, view.document, MARGIN);
      this.repaint();
    });
  }

  prepare(query: Query): void {
    this.highlightsIn(this.view.document)?.colour(this.expectedStyles(query));
  }

  paint(allResults: AllResults | undefined, current: number): void {
    const { view } = this;
    const results = allResults?.page;
    const hasNewText = results?.text !== this.results?.text;
    const wasSurveying = this.isSurveying;
    if (results !== this.results) this.painted = new Map();
    this.allResults = allResults?.count ? allResults : undefined;
    this.current = current;
    const place = allResults?.placeInPage(current);
    this.currentInPage = place ? [{ place, highlightStyle: currentStyle(this.name) }] : [];
    this.updateRows();
    this.draw(this.chooseMatches());
    if (this.results) {
      this.recheckTimer ||= view.setInterval(() => this.recheck(), RECHECK_MS);
      if (this.isSurveying && (hasNewText || !wasSurveying)) this.surveying.runSoon();
    } else {
      view.clearInterval(this.recheckTimer);
      this.recheckTimer = 0;
      this.surveying.cancel();
      this.survey.clear();
    }
  }

  paintRows(): void {
    if (this.updateRows()) this.draw([...this.painted.keys()]);
  }

  noteMove(): void {
    if (!this.results) return;
    if (this.isSurveying) this.surveying.runSoon();
    this.frame ||= this.view.requestAnimationFrame(() => {
      this.frame = 0;
      this.repaint();
    });
  }

  destroy(): void {
    this.paint(undefined, -1);
    this.view.cancelAnimationFrame(this.frame);
    for (const highlights of this.highlights.values()) highlights.destroy();
    this.highlights.clear();
  }

  private get results(): Results | undefined {
    return this.allResults?.page;
  }

  private get isSurveying(): boolean {
    return this.results !== undefined && !paintsAll(this.results);
  }

  /** Returns whether the rows' decorations have changed. */
  private updateRows(): boolean {
    const old = this.inRows;
    this.inRows = this.allResults ? rowDecorationsOf(this.allResults, this.current, this.name) : [];
    return this.inRows.length !== old.length || this.inRows.some((decoration, index) => decoration !== old[index]);
  }

  private recheck(): void {
    const started = performance.now();
    if (!this.results || this.view.document.hidden) return;
    if (started < this.nextMeasuring) {
      this.colour(this.results.query);
      return;
    }
    this.repaint();
    this.nextMeasuring = started + (performance.now() - started) / RECHECK_SHARE;
  }

  private repaint(): void {
    if (!this.results) return;
    const chosen = this.chooseMatches();
    const isSame = chosen.length === this.painted.size && chosen.every((index) => this.painted.has(index));
    // Marks are in pixels, so they must follow the layout. And text that was concealed may be shown by now.
    const isAllHighlighted = [...this.highlights.values()].every(({ paintsAll }) => paintsAll);
    const hasOtherRows = this.updateRows();
    if (isSame && isAllHighlighted && !hasOtherRows) this.colour(this.results.query);
    else this.draw(chosen);
  }

  private chooseMatches(): number[] {
    const { results } = this;
    if (!results) return [];
    if (paintsAll(results)) return Array.from({ length: results.count }, (_, index) => index);
    const screen = new Screen(results, this.view.document, MARGIN);
    const visible = new Set<number>();
    for (const stretch of stretchesOf(results)) addVisibleMatches(screen, stretch, visible);
    for (const stretch of this.survey.stretchesIn(results)) addVisibleMatches(screen, stretch, visible);
    return [...visible].sort((one, other) => one - other);
  }

  private draw(chosen: number[]): void {
    const { results, painted } = this;
    this.painted = new Map(
      results && chosen.map((index) => [index, painted.get(index) ?? this.decorationsFor(results, index)]),
    );
    const decorations = [...this.painted.values(), this.currentInPage, this.inRows].flat();
    const byDocument = groupBy(decorations, ({ place }) => documentOf(place));
    const documents = new Set([...this.highlights.keys(), ...byDocument.keys()]);
    const unreached = [...documents].flatMap((each) => this.highlightsIn(each)?.show(byDocument.get(each) ?? []) ?? []);
    if (results) this.colour(results.query);
    this.marks.show(unreached);
  }

  private decorationsFor({ text, query, matches }: Results, index: number): Decoration[] {
    return matches.paintedAt(index, query.termHighlights).map((occurrence) => ({
      place: placeOf(text, occurrence),
      highlightStyle: styleOfTerm(this.name, query, occurrence.term),
    }));
  }

  private expectedStyles({ terms, termHighlights }: Query): HighlightStyle[] {
    const { name } = this;
    if (!termHighlights) return [matchStyle(name), currentStyle(name)];
    return [
      currentStyle(name),
      ...terms.slice(0, TERMS_COLOURED_AHEAD).map((_, index) => termStyle(name, terms, index)),
    ];
  }

  private colour(query: Query): void {
    const highlightStyles = this.expectedStyles(query);
    for (const document of this.highlights.keys()) this.highlightsIn(document)?.colour(highlightStyles);
  }

  /** Undefined for the document of a frame that has been removed or has navigated. */
  private highlightsIn(document: Document): Highlights | undefined {
    const view = document.defaultView;
    if (view?.document !== document) {
      this.highlights.delete(document);
      return undefined;
    }
    if (!this.highlights.has(document)) this.highlights.set(document, new Highlights(view));
    return this.highlights.get(document);
  }
}
