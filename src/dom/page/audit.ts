// Finds what has been shown or hidden without any event or mutation that says so: by `:target`, `:focus-within`, a
// selector that reaches far, or a rule changed from a script. It compares elements' styles with their snapshots.
//
// On a small page it looks at every element. On a large one that would take longer than the search, so it looks only
// where matches can appear, at the roots of what is not searched, and where they can vanish, at the blocks that match.

import type { Work } from '../scheduling';
import type { Block, Snapshot } from './block';
import { isNeverSearched, type Scope } from './rendering';

/** Reading an element's styles takes about 3 µs. */
const SMALL_PAGE_ELEMENTS = 1500;
/** Of more blocks than this the browser is first asked whether they are still visible, which is five times as quick. */
const FEW_BLOCKS = 200;
const CHECKS_PER_PAUSE = 256;
const VISIBILITY = { visibilityProperty: true, checkVisibilityCSS: true };

/** Whether the element could come to show text that it does not show now. */
function mayGainText({ element, rendering: { role, isVisible, content } }: Snapshot, scope: Scope): boolean {
  if (!isVisible) return !isNeverSearched(element, scope);
  return role === 'field' || role === 'frame' || (content === null && element.localName.includes('-'));
}

/** An audit of one state of the outline. Its methods return the elements that have changed. */
export class Audit {
  private readonly isSmallPage: boolean;
  private watched: Snapshot[] | undefined;

  constructor(
    private readonly blocks: readonly Block[],
    private readonly scope: Scope,
    private readonly isCurrent: (snapshot: Snapshot) => boolean,
  ) {
    this.isSmallPage =
      blocks.length <= SMALL_PAGE_ELEMENTS &&
      blocks.reduce((sum, { inlines }) => sum + 1 + (inlines?.length ?? 0), 0) <= SMALL_PAGE_ELEMENTS;
  }

  /** For before a search. */
  *checkPage(): Work<Element[]> {
    this.watched ??= this.chooseWatched();
    const changed: Element[] = [];
    for (let index = 0; index < this.watched.length; index++) {
      if (!this.isCurrent(this.watched[index])) changed.push(this.watched[index].element);
      if (index % CHECKS_PER_PAUSE === CHECKS_PER_PAUSE - 1) yield;
    }
    return changed;
  }

  /** For after a search, with the blocks in which it found matches. */
  *checkMatching(listBlocks: () => readonly Block[]): Work<Element[]> {
    if (this.isSmallPage) return [];
    const blocks = listBlocks();
    const changed: Element[] = [];
    const checked = new Set<Block>();
    for (let index = 0; index < blocks.length; index++) {
      const block = blocks[index];
      if (blocks.length <= FEW_BLOCKS || !isPlainlyVisible(block)) changed.push(...this.checkBlock(block, checked));
      if (index % CHECKS_PER_PAUSE === CHECKS_PER_PAUSE - 1) yield;
    }
    return changed;
  }

  /** Checks a block, the elements in its text and the blocks around it, but for those already `checked`. */
  checkBlock(innermost: Block, checked: Set<Block> = new Set()): Element[] {
    const changed: Element[] = [];
    for (const inline of innermost.inlines ?? []) if (!this.isCurrent(inline)) changed.push(inline.element);
    for (let block: Block | undefined = innermost; block && !checked.has(block); block = block.parent) {
      checked.add(block);
      if (!this.isCurrent(block)) changed.push(block.element);
    }
    return changed;
  }

  private chooseWatched(): Snapshot[] {
    const watched: Snapshot[] = [];
    const consider = (snapshot: Snapshot): void => {
      if (this.isSmallPage || mayGainText(snapshot, this.scope)) watched.push(snapshot);
    };
    for (const block of this.blocks) {
      consider(block);
      block.inlines?.forEach(consider);
    }
    return watched;
  }
}

/** Whether a block and the inline elements in it that were visible still are. False also where that cannot be told. */
function isPlainlyVisible({ element, inlines }: Block): boolean {
  if (!element.checkVisibility?.(VISIBILITY)) return false;
  return inlines?.every((inline) => !inline.rendering.isVisible || inline.element.checkVisibility(VISIBILITY)) ?? true;
}
