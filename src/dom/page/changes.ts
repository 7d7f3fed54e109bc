/** What has changed on the page since it was last read. */
export class Changes {
  everything = false;
  /** Nodes whose text or children have changed. */
  readonly edited = new Set<Node>();
  /** Elements that may look different throughout. */
  readonly restyled = new Set<Node>();
  /** Elements whose own style may have changed; if it has not, neither has what is inside. */
  readonly suspect = new Set<Node>();

  get size(): number {
    return Number(this.everything) + this.edited.size + this.restyled.size + this.suspect.size;
  }
}
