// A large input is cut into parts that threads search separately. Each match or line belongs to exactly one part.

/** A range of offsets. */
export interface Part {
  readonly from: number;
  readonly to: number;
}

/** How an input is cut: [from, to) in parts of `partBytes`. */
export interface Cutting extends Part {
  readonly partBytes: number;
}

/** The search of one part ahead of its turn, on any thread. Its result waits in memory until the parts before it are done. */
export interface PartJob<Result> {
  /** The bytes that it may need. It can be done sooner. */
  readonly range: Part;
  readonly isDone: boolean;
  feed(chunk: Uint8Array): void;
  /** Undefined if the result grew too large to keep. The part is then searched again in its turn. */
  finish(): Result | undefined;
}

export function partCountOf({ from, to, partBytes }: Cutting): number {
  return Math.max(0, Math.ceil((to - from) / partBytes));
}

export function partAt({ from, to, partBytes }: Cutting, index: number): Part {
  return { from: from + index * partBytes, to: Math.min(to, from + (index + 1) * partBytes) };
}
