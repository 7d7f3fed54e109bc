import type { Results } from '../match/results';
import { runInSlices, SHORT_SLICE_MS, type Work } from '../scheduling';
import { isSkipped } from './geometry';
import { rectOfElement, Screen, type Stretch, sidesOf } from './screen';

const BLOCKS_PER_PAUSE = 128;

/**
 * Knows which blocks are on the screen, by measuring every one. That is too slow for each frame, but it finds what
 * probing misses: blocks that CSS has put far from their neighbours in the document, as in a masonry layout.
 */
export class Survey {
  private onScreen = new Set<Element>();

  async update(results: Results, document: Document, margin: number): Promise<void> {
    await runInSlices(this.measure(results, new Screen(results, document, margin)), SHORT_SLICE_MS);
  }

  /** The matches in those blocks. */
  *stretchesIn({ text: { runs, runStarts }, matches }: Results): Generator<Stretch> {
    if (this.onScreen.size === 0) return;
    for (let index = 0; index < runs.length; index++) {
      const { element, layer } = runs[index].block;
      if (!this.onScreen.has(element)) continue;
      const first = matches.firstFrom(runStarts[index]);
      while (runs[index].continues) index++;
      const last = matches.firstFrom(runStarts[index + 1]) - 1;
      // A positioned block may lie outside the scroller around it, so only the viewport bounds it.
      if (first <= last && !layer?.isConcealed) yield { first, last, element, layer: undefined };
    }
  }

  clear(): void {
    this.onScreen = new Set();
  }

  private *measure({ text: { runs } }: Results, { viewport }: Screen): Work {
    const { onScreen: previous } = this;
    const onScreen = new Set<Element>();
    for (let index = 0; index < runs.length; index++) {
      if (index % BLOCKS_PER_PAUSE === BLOCKS_PER_PAUSE - 1) yield;
      // It was cleared during the pause.
      if (this.onScreen !== previous) return;
      const { element, layer } = runs[index].block;
      if (runs[index].continues || layer?.isConcealed || (layer && isSkipped(element))) continue;
      if (sidesOf(rectOfElement(element), viewport) === 0) onScreen.add(element);
    }
    this.onScreen = onScreen;
  }
}
