// The tree of the page's blocks, of which a change replaces only the branches that it touches.

import { elementsAround, parentAcrossFrames } from '../flat-tree';
import type { List } from '../list/list';
import type { Work } from '../scheduling';
import type { Run } from '../text/run';
import { type Block, type Layer, layerOf, type Snapshot } from './block';
import { BlockReader, type Branch, createBranch, isBranch } from './block-reader';
import { isModal, modalWithin } from './modals';
import { isSameRendering, type Rendering, renderingOf, type Scope } from './rendering';
import type { Changes } from './watcher';

/** Where a list stands in the page. */
export interface ListPosition {
  readonly list: List;
  readonly block: Block;
  /** How many of the page's runs come before it. */
  readonly runsBefore: number;
}

/** All that is searched, in rendered order. */
export interface Contents {
  readonly runs: readonly Run[];
  readonly blocks: readonly Block[];
  readonly lists: readonly ListPosition[];
}

const NO_CONTENTS: Contents = { runs: [], blocks: [], lists: [] };

/** The element from which the search starts, and the layer that it lies in. */
interface Top extends Snapshot {
  readonly around: Layer | undefined;
}

/** The page's rendered text as a tree of blocks, kept up to date by reading only those that changed. */
export class Outline {
  private top: Branch | undefined;
  private lastRendering: Rendering | undefined;
  private contents: Contents = NO_CONTENTS;

  /** `onRead` hears of each element that has content of its own, or may yet get a shadow root. */
  constructor(
    private readonly root: Element | ShadowRoot,
    private readonly scope: Scope,
    private readonly onRead: (element: Element, rendering: Rendering) => void,
  ) {}

  /** Brings the outline up to date. If nothing has changed, it returns the same object as last time. */
  *update(changes: Changes): Work<Contents> {
    const top = this.findTop();
    // The first look at a computed style pays for any restyling that was pending.
    yield;
    if (!top) {
      this.contents = NO_CONTENTS;
      this.top = undefined;
      return this.contents;
    }
    const old = this.top;
    const isSameTop = old?.element === top.element && isSameRendering(old.rendering, top.rendering);
    if (isSameTop && changes.size === 0) return this.contents;
    const keepsTop = isSameTop && !changes.everything && !changes.restyled.has(top.element);
    if (keepsTop) markStale(old, changes);
    this.top = keepsTop ? old : createBranch(top, undefined, top.around);

    this.contents = yield* readBranch(this.top, new BlockReader((element) => this.inspect(element), changes));
    return this.contents;
  }

  /** Whether an element is still rendered as it was when it was read. */
  isCurrent({ element, rendering }: Snapshot): boolean {
    // `update` always looks at the top.
    return element === this.top?.element || isSameRendering(rendering, renderingOf(element, this.scope));
  }

  /** Undefined if the root is not shown. */
  private findTop(): Top | undefined {
    const { root, scope } = this;
    const host = 'tagName' in root ? root : root.host;
    const element = modalWithin(root, scope.exclude) ?? host;
    let rendering = this.inspect(element);
    if (rendering.role === 'absent' || rendering.role === 'opaque') return undefined;
    // A closed shadow root cannot be reached from its host.
    if (element === host && root !== host) rendering = { ...rendering, content: root };
    let around: Layer | undefined;
    let isInert = false;
    for (const ancestor of elementsAround(element).slice(1).reverse()) {
      const outer = renderingOf(ancestor, { ...scope, exclude: undefined });
      if (outer.role === 'absent') return undefined;
      isInert = ancestor.hasAttribute('inert') || (isInert && !isModal(ancestor));
      around = layerOf(ancestor, outer.placement, around);
    }
    return isInert && !isModal(element) ? undefined : { element, rendering, around };
  }

  private inspect(element: Element): Rendering {
    const rendering = renderingOf(element, this.scope);
    const tag = element.localName;
    if (rendering.content || (rendering.role !== 'opaque' && tag.includes('-'))) this.onRead(element, rendering);
    // Neighbours are mostly rendered alike, and then they share one object.
    if (!this.lastRendering || !isSameRendering(rendering, this.lastRendering)) this.lastRendering = rendering;
    return this.lastRendering;
  }
}

/** Reads the stale blocks of a branch, and gathers what all its blocks hold. */
export function* readBranch(top: Branch, reader: BlockReader): Work<Contents> {
  const runs: Run[] = [];
  const blocks: Block[] = [];
  const lists: ListPosition[] = [];
  const pending: (Run | Branch)[] = [top];
  for (let item = pending.pop(); item; item = pending.pop()) {
    if (!isBranch(item)) {
      runs.push(item);
      continue;
    }
    if (item.isStale) {
      reader.begin(item);
      while (!reader.advance()) yield;
    }
    blocks.push(item);
    if (item.rendering.list) lists.push({ list: item.rendering.list, block: item, runsBefore: runs.length });
    for (let index = item.items.length - 1; index >= 0; index--) pending.push(item.items[index]);
  }
  return { runs, blocks, lists };
}

/** Marks the innermost block around each change. */
function markStale(top: Branch, { edited, restyled, suspect }: Changes): void {
  const starts = [...edited, ...[...restyled, ...suspect].map(parentAcrossFrames)];
  const around = new Set<Node>();
  for (const start of starts) {
    for (let node = start; node && !around.has(node); node = parentAcrossFrames(node)) around.add(node);
  }
  const branches = new Map<Node, Branch>([[top.element, top]]);
  // A map's iterator also visits what is added on the way, so this descends along the paths to the changes.
  for (const { items } of branches.values()) {
    for (const item of items) if (isBranch(item) && around.has(item.element)) branches.set(item.element, item);
  }
  for (let node of starts) {
    while (node && !branches.has(node)) node = parentAcrossFrames(node);
    if (node) (branches.get(node) as Branch).isStale = true;
  }
}
