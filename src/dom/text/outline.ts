import { CDATA_SECTION_NODE, ELEMENT_NODE, flatAncestors, flatChildren, flatParent, TEXT_NODE } from '../flat-tree';
import type { Work } from '../slices';
import { isClosedDetails, isSameRendering, isUntilFound, type Rendering, renderedText, renderingOf } from './rendering';
import { type Layer, type Run, RunBuilder } from './run';
import { LINE_BREAK } from './text-folding';

/** A block and what it holds, in rendered order. It is the unit that is walked again after a change. */
interface Box {
  readonly node: Node;
  readonly rendering: Rendering;
  readonly layer: Layer;
  items: (Run | Box)[];
  isStale: boolean;
}

/** The state of walking one box. */
interface Walk {
  readonly box: Box;
  /** Child boxes from last time, which stand unless they are marked. */
  readonly reusable: Map<Node, Box> | undefined;
  readonly asides: Box[];
}

/** What has changed since the last walk. */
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

const NODES_PER_PAUSE = 64;

/** The page's rendered text as a tree of blocks, kept up to date by walking only those that changed. */
export class Outline {
  private readonly root: Element | ShadowRoot;
  private readonly view: Window;
  private readonly exclude: string | undefined;
  private readonly onHost: (element: Element) => void;
  private readonly boxes = new WeakMap<Node, Box>();
  private readonly inline = new RunBuilder();
  private top: Box | undefined;
  private changes = new Changes();
  private visited = 0;

  /** `onHost` hears of each element that has a shadow root or may yet get one. */
  constructor(
    root: Element | ShadowRoot,
    view: Window,
    exclude: string | undefined,
    onHost: (element: Element) => void,
  ) {
    this.root = root;
    this.view = view;
    this.exclude = exclude;
    this.onHost = onHost;
  }

  /** Brings the outline up to date, and returns all its runs in order. */
  *update(changes: Changes): Work<Run[]> {
    this.changes = changes;
    const rendering = this.inspectRoot();
    // The first look at a computed style pays for any restyling that was pending.
    yield;
    if (!rendering) {
      this.top = undefined;
    } else if (
      !this.top ||
      changes.everything ||
      changes.restyled.has(this.root) ||
      !isSameRendering(this.top.rendering, rendering)
    ) {
      this.top = this.createBox(this.root, rendering, { isConcealed: false });
    } else {
      for (const node of changes.edited) this.markBoxAround(node);
      for (const node of [...changes.restyled, ...changes.suspect]) this.markBoxAround(flatParent(node));
    }
    const runs: Run[] = [];
    if (this.top) yield* this.collect(this.top, runs);
    this.changes = new Changes();
    return runs;
  }

  /** Undefined if the root is not shown. */
  private inspectRoot(): Rendering | undefined {
    const { root, view } = this;
    const element = root.nodeType === ELEMENT_NODE ? (root as Element) : (root as ShadowRoot).host;
    const around = [element, ...flatAncestors(element)];
    const rendering = renderingOf(element, view, this.exclude);
    const isShown =
      rendering.role !== 'opaque' && around.every((each) => renderingOf(each, view, undefined).role !== 'absent');
    if (!isShown) return undefined;
    this.onHost(element);
    return rendering;
  }

  private createBox(node: Node, rendering: Rendering, around: Layer): Box {
    const element = node as Element;
    const parent = node.parentNode as Element | null;
    const isShownSummary = element.localName === 'summary' && parent !== null && isClosedDetails(parent);
    const conceals = node.nodeType === ELEMENT_NODE && (isClosedDetails(element) || isUntilFound(element));
    let layer = around;
    if (conceals) layer = { isConcealed: true };
    else if (isShownSummary) layer = { isConcealed: false };
    else if (rendering.isLayer) layer = { ...around };
    const box: Box = { node, rendering, layer, items: [], isStale: true };
    this.boxes.set(node, box);
    return box;
  }

  private markBoxAround(start: Node | null): void {
    for (let node = start; node; node = flatParent(node)) {
      const box = this.boxes.get(node);
      if (!box) continue;
      box.isStale = true;
      return;
    }
  }

  private *collect(box: Box, runs: Run[]): Work {
    if (box.isStale) {
      const children = box.items.filter((item): item is Box => 'node' in item);
      const reusable = children.length > 0 ? new Map(children.map((child) => [child.node, child])) : undefined;
      const walk: Walk = { box, reusable, asides: [] };
      box.items = [];
      box.isStale = false;
      yield* this.walkChildren(box.node, box.rendering, walk, true);
      this.endRun(walk);
    }
    for (const item of box.items) {
      if ('node' in item) yield* this.collect(item, runs);
      else runs.push(item);
    }
  }

  /** Goes through inline content. Blocks are only noted, and `collect` goes into them later. */
  private *walkChildren(parent: Node, rendering: Rendering, walk: Walk, mayReuse: boolean): Work {
    const { changes } = this;
    for (const node of flatChildren(parent)) {
      if (++this.visited % NODES_PER_PAUSE === 0) yield;
      const { nodeType } = node;
      if (nodeType === TEXT_NODE || nodeType === CDATA_SECTION_NODE) {
        if (rendering.isVisible) this.inline.add(node, renderedText((node as Text).data, rendering));
      } else if (nodeType === ELEMENT_NODE) {
        const kept = mayReuse && !changes.restyled.has(node) ? walk.reusable?.get(node) : undefined;
        const isSuspect = changes.suspect.has(node);
        const own = kept && !isSuspect ? kept.rendering : this.inspect(node as Element);
        if (own.role === 'block' || own.role === 'aside') {
          const box = kept && isSameRendering(kept.rendering, own) ? kept : this.createBox(node, own, walk.box.layer);
          if (own.role === 'block') this.endRun(walk);
          (own.role === 'block' ? walk.box.items : walk.asides).push(box);
          continue;
        }
        this.boxes.delete(node);
        if (own.role === 'opaque') this.endRun(walk);
        else if (own.role === 'absent') continue;
        else if ((node as Element).localName === 'br') this.inline.add(node, LINE_BREAK);
        else yield* this.walkChildren(node, own, walk, mayReuse && !isSuspect && !changes.restyled.has(node));
      }
    }
  }

  private inspect(element: Element): Rendering {
    const rendering = renderingOf(element, this.view, this.exclude);
    if (rendering.role !== 'opaque' && (element.shadowRoot || element.localName.includes('-'))) this.onHost(element);
    return rendering;
  }

  private endRun({ box, asides }: Walk): void {
    this.inline.flush(box.items, box.layer);
    for (const aside of asides.splice(0)) box.items.push(aside);
  }
}
