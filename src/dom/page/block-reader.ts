import { ELEMENT_NODE, flatChildren, isText } from '../flat-tree';
import { type Run, RunBuilder } from '../text/run';
import { LINE_BREAK } from '../text/text-folding';
import { type Block, layerOf, type Snapshot } from './block';
import { renderedText } from './rendered-text';
import { isSameRendering, type Rendering } from './rendering';
import { drawnChildren, isSvg } from './svg';
import type { Changes } from './watcher';

/** A block with what it holds, in rendered order. It is the unit that is read again after a change. */
export interface Branch extends Block {
  items: readonly (Run | Branch)[];
  isStale: boolean;
}

/** The children of the block, or of an inline element in it, and how far they have been read. */
interface Level {
  readonly children: readonly Node[];
  readonly rendering: Rendering;
  /** False inside an element that has changed, since the blocks in there may have changed with it. */
  readonly mayReuse: boolean;
  next: number;
}

const NODES_PER_PAUSE = 128;
const NO_ITEMS: Branch['items'] = [];

export function isBranch(item: Run | Branch): item is Branch {
  return 'items' in item;
}

export function createBranch({ element, rendering }: Snapshot, parent?: Branch, around = parent?.layer): Branch {
  const layer = layerOf(element, rendering.placement, around);
  return { element, rendering, parent, layer, inlines: undefined, items: NO_ITEMS, isStale: true };
}

function childrenOf({ element, rendering: { role, content } }: Snapshot): Node[] {
  if (role === 'frame') return content ? [content as Element] : [];
  return isSvg(element) ? drawnChildren(element) : flatChildren((content as ShadowRoot | null) ?? element);
}

/**
 * Reads one block's inline content into runs. The blocks inside it are only noted, to be read in their turn.
 * It keeps a stack of its own, because a generator for each element would take as long as reading the styles.
 */
export class BlockReader {
  private readonly text = new RunBuilder();
  private readonly levels: Level[] = [];
  private readonly items: (Run | Branch)[] = [];
  private readonly asides: Branch[] = [];
  private branch!: Branch;
  /** The blocks that it held last time, which stand unless they have changed. */
  private reusable: Map<Node, Branch> | undefined;
  private visited = 0;

  constructor(
    private readonly inspect: (element: Element) => Rendering,
    private readonly changes: Changes,
  ) {}

  begin(branch: Branch): void {
    const { element, rendering, items } = branch;
    this.branch = branch;
    this.reusable =
      items.length > 0 ? new Map(items.filter(isBranch).map((child) => [child.element, child])) : undefined;
    branch.inlines = undefined;
    branch.isStale = false;
    if (rendering.role === 'field') this.addText(element, rendering.content as string, rendering);
    else if (rendering.role !== 'list')
      this.levels.push({ children: childrenOf(branch), rendering, mayReuse: true, next: 0 });
  }

  /** Reads on until the block's end, and then returns true, or until it is time to pause. */
  advance(): boolean {
    const { levels } = this;
    while (levels.length > 0) {
      const level = levels[levels.length - 1];
      if (level.next === level.children.length) {
        levels.pop();
        continue;
      }
      if (++this.visited % NODES_PER_PAUSE === 0) return false;
      const node = level.children[level.next++];
      if (isText(node)) this.addText(node, node.data, level.rendering);
      else if (node.nodeType === ELEMENT_NODE) this.readElement(node as Element, level.mayReuse);
    }
    this.endRun();
    // An array that has been pushed to keeps space for 16 more, which this copy does not.
    this.branch.items = this.items.splice(0);
    return true;
  }

  private addText(node: Node, data: string, rendering: Rendering): void {
    if (rendering.isVisible) this.text.add(node, renderedText(node, data, rendering, this.text));
  }

  private readElement(element: Element, mayReuse: boolean): void {
    const { branch, changes, reusable } = this;
    const isIntact = mayReuse && reusable !== undefined && !changes.restyled.has(element);
    const kept = isIntact ? reusable.get(element) : undefined;
    const isTrusted = isIntact && !changes.suspect.has(element);
    const rendering = kept && isTrusted ? kept.rendering : this.inspect(element);
    const snapshot = { element, rendering };
    const { role } = rendering;
    if (role !== 'inline' && role !== 'opaque' && role !== 'absent') {
      const isSame = kept && isSameRendering(kept.rendering, rendering);
      const child = isSame ? kept : createBranch(snapshot, branch);
      if (role !== 'aside') this.endRun();
      (role === 'aside' ? this.asides : this.items).push(child);
      return;
    }
    branch.inlines ??= [];
    branch.inlines.push(snapshot);
    if (role === 'absent') return;
    if (role === 'opaque') this.endRun();
    else if (element.localName === 'br') this.text.add(element, LINE_BREAK);
    else this.levels.push({ children: childrenOf(snapshot), rendering, mayReuse: isTrusted, next: 0 });
  }

  private endRun(): void {
    const { branch, items, asides } = this;
    this.text.flush(items, branch);
    if (asides.length > 0) for (const aside of asides.splice(0)) items.push(aside);
  }
}
