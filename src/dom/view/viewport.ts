// Works out which matches are on screen, without measuring all of them.

import { firstIndexWhere } from '../../common/sorted';
import { type Results, toRange } from '../match/results';

/** This many matches cost a browser little, so they are all painted, wherever they are. */
const FEW_MATCHES = 256;
const MAX_PAINTED = 5000;
/** A stretch is first probed this finely, which finds columns that stand side by side; after that it is halved. */
const FIRST_PROBES = 24;
const SHORT_STRETCH = 12;
/** Of the viewport's size: what a quick scroll brings in before the next frame is painted. */
const MARGIN = 0.25;

const ABOVE = 1;
const BELOW = 2;
const LEFT = 4;
const RIGHT = 8;

/** Stretches of matches, as [first, last], that are laid out one after another and not concealed. */
function* stretchesOf(results: Results): Generator<[number, number]> {
  const { runs, runStarts } = results.text;
  for (let from = 0, to = 1; from < runs.length; from = to++) {
    while (to < runs.length && runs[to].layer === runs[from].layer) to++;
    if (runs[from].layer.isConcealed) continue;
    const first = results.firstFrom(runStarts[from]);
    const last = results.firstFrom(runStarts[to]) - 1;
    if (first <= last) yield [first, last];
  }
}

interface Probe {
  /** The sides of the viewport beyond which the match lies, as bits. */
  readonly sides: number;
  readonly top: number;
}

function prober(results: Results, view: Window, margin: number): (index: number) => Probe {
  const range = view.document.createRange();
  const [width, height] = [view.innerWidth, view.innerHeight];
  const known = new Map<number, Probe>();
  return (index) => {
    let probe = known.get(index);
    if (probe) return probe;
    toRange(results.partsOf(index)[0], range);
    let box = range.getBoundingClientRect();
    if (box.width === 0 && box.height === 0) box = range.startContainer.parentElement?.getBoundingClientRect() ?? box;
    const sides =
      (box.bottom < -height * margin ? ABOVE : 0) |
      (box.top > height * (1 + margin) ? BELOW : 0) |
      (box.right < -width * margin ? LEFT : 0) |
      (box.left > width * (1 + margin) ? RIGHT : 0);
    probe = { sides, top: box.top };
    known.set(index, probe);
    return probe;
  };
}

/**
 * The matches worth painting. Measuring each would take seconds, so a few are probed, and whatever lies between two
 * probes on the same side of the viewport is passed over.
 */
export function matchesNearViewport(results: Results, view: Window): number[] {
  if (results.count <= FEW_MATCHES) return Array.from({ length: results.count }, (_, index) => index);
  const probe = prober(results, view, MARGIN);
  const climb = view.innerHeight / 2;
  const near = new Set<number>();
  const visit = (first: number, last: number, isTop: boolean): void => {
    if (near.size >= MAX_PAINTED) return;
    const isShort = last - first < SHORT_STRETCH;
    const [from, to] = [probe(first), probe(last)];
    // Text that has gone back up has begun a new column, and may have crossed the viewport on the way.
    const beyond = from.sides & to.sides & (to.top < from.top - climb ? LEFT | RIGHT : ~0);
    if (beyond !== 0 && (isShort || !isTop)) return;
    if (isShort || (!isTop && (from.sides | to.sides) === 0 && last - first < FEW_MATCHES)) {
      for (let index = first; index <= last; index++) near.add(index);
      return;
    }
    const probes = isTop ? FIRST_PROBES : 2;
    const probeAt = (part: number): number => first + Math.round(((last - first) * part) / probes);
    for (let part = 0; part < probes; part++) visit(probeAt(part), probeAt(part + 1), false);
  };
  for (const [first, last] of stretchesOf(results)) visit(first, last, true);
  return [...near];
}

/** Where stepping through the matches begins: the first that the reader has not scrolled past, or `count`. */
export function firstNotAbove(results: Results, view: Window): number {
  if (view.scrollY === 0) return 0;
  const probe = prober(results, view, 0);
  let fallback = results.count;
  for (const [first, last] of stretchesOf(results)) {
    const index = first + firstIndexWhere(last - first + 1, (offset) => (probe(first + offset).sides & ABOVE) === 0);
    // A stretch that the reader is part of the way through beats a header or sidebar that is always in view.
    if (index > first && index <= last) return index;
    fallback = index > last ? results.count : Math.min(fallback, index);
  }
  return fallback;
}
