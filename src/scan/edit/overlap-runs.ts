/**
 * Merges matches that overlap one another into runs. They must come in the order of their ends, so a later match may still
 * reach further left than a run does, and join it to the runs before it.
 */
export class OverlapRuns {
  /** The start and end of each run that has not been taken, from index `head` on. */
  private bounds: number[] = [];
  private head = 0;

  add(matchStart: number, end: number): void {
    const { bounds } = this;
    let start = matchStart;
    while (bounds.length > this.head && bounds[bounds.length - 1] > start) {
      bounds.pop();
      start = Math.min(start, bounds.pop() as number);
    }
    bounds.push(start, end);
  }

  /**
   * Hands over the runs whose start is final, given that no match to come starts before `settled`. Their end need not be:
   * a later run that begins before that end carries on the same one.
   */
  take(settled: number, onRun: (start: number, end: number) => void): void {
    const { bounds } = this;
    for (; this.head < bounds.length && bounds[this.head] <= settled; this.head += 2) {
      onRun(bounds[this.head], bounds[this.head + 1]);
    }
    if (this.head * 2 <= bounds.length) return;
    this.bounds = bounds.slice(this.head);
    this.head = 0;
  }
}
