// Listens for every signal that the page's text may have changed, and gathers the changes until they are read.

import {
  DOCUMENT_NODE,
  ELEMENT_NODE,
  elementsAround,
  FRAGMENT_NODE,
  flatParent,
  frameOf,
  isFindBar,
  isText,
  parentAcrossFrames,
} from '../flat-tree';
import { watchLists } from '../list/list';
import type { Rendering } from './rendering';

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

export interface WatcherEvents {
  /** The text under the root has changed. */
  onChange(): void;
  /** Something has happened that a style rule could respond to. Only an audit can tell whether one did. */
  onPossibleChange(): void;
  /** The text may be elsewhere on the screen. */
  onMove(): void;
}

const STYLE_SOURCES = 'style, link[rel~=stylesheet]';
/** With more changes than this it is as quick to start again, and they would keep removed nodes alive. */
const MAX_CHANGES = 10_000;
export const OBSERVED: MutationObserverInit = { subtree: true, childList: true, characterData: true, attributes: true };
/** These events do not cross a shadow boundary, so each tree has listeners of its own. */
const TREE_EVENTS = ['scroll', 'load', 'slotchange', 'change', 'toggle', 'transitionend', 'animationend'];
const WINDOW_EVENTS = ['resize', 'hashchange', 'focusin', 'focusout', 'input', 'contentvisibilityautostatechange'];

function holdsStyles(node: Node | null): boolean {
  const element = node as Element;
  return (
    node?.nodeType === ELEMENT_NODE && (element.matches(STYLE_SOURCES) || element.querySelector(STYLE_SOURCES) !== null)
  );
}

/** A selector can respond to that only through `:empty`, which is not worth an audit at each word that a chat adds. */
function changesOnlyText({ type, addedNodes, removedNodes }: MutationRecord): boolean {
  return type !== 'attributes' && [...addedNodes, ...removedNodes].every(isText);
}

/** Notes the mutations and events that could change or move the rendered text under a root. */
export class Watcher {
  private readonly observer: MutationObserver;
  private readonly listening = new AbortController();
  private readonly watched = new WeakSet<Node>();
  private readonly awaitedTags = new WeakMap<CustomElementRegistry, Set<string>>();
  private changes = new Changes();
  private lists = new Set<Node>();

  constructor(
    private readonly root: Node,
    view: Window,
    private readonly events: WatcherEvents,
  ) {
    this.observer = new MutationObserver((records) => {
      const noted = this.noteAll(records);
      if (this.changes.size > 0) events.onChange();
      if (!noted.every(changesOnlyText)) events.onPossibleChange();
      events.onMove();
    });
    watchLists(this.listening.signal, (element) => {
      if (!this.isInside(element)) return;
      this.changes.restyled.add(element);
      events.onPossibleChange();
    });
    this.watch(view.document);
    for (let node: Node | null = root; node; node = flatParent(node))
      if (node.nodeType === FRAGMENT_NODE) this.watch(node);
    // Scrolling the page around a frame changes which part of the frame is seen.
    for (let frame = frameOf(view.document); frame; frame = frameOf(frame.ownerDocument))
      this.listen(frame.ownerDocument, ['scroll']);
  }

  get hasChanges(): boolean {
    this.noteAll(this.observer.takeRecords());
    return this.changes.size > 0;
  }

  takeChanges(): Changes {
    this.noteAll(this.observer.takeRecords());
    const { changes } = this;
    this.changes = new Changes();
    return changes;
  }

  suspect(elements: readonly Element[]): void {
    for (const element of elements) this.changes.suspect.add(element);
  }

  /** What these lists draw is no change to the text that is searched. */
  ignoreRowsOf(lists: readonly Element[]): void {
    this.lists = new Set(lists);
  }

  /** Extends the watch to an element's shadow root, or to a frame's document. */
  watchContent(element: Element, content: Rendering['content']): void {
    if (content === null) this.awaitDefinition(element);
    else if (typeof content === 'object') this.watch(content.getRootNode());
  }

  noteEverything(): void {
    if (this.listening.signal.aborted) return;
    this.changes.everything = true;
    this.events.onPossibleChange();
  }

  disconnect(): void {
    this.observer.disconnect();
    this.listening.abort();
    this.changes = new Changes();
  }

  handleEvent({ type, target }: Event): void {
    const element = target as Element;
    // Media queries and a new style sheet may show or hide anything.
    if (type === 'resize' || (type === 'load' && element.localName === 'link')) this.noteEverything();
    else if (type === 'slotchange' && this.isInside(element)) this.changes.restyled.add(element);
    const onlyMoves = type === 'scroll' || type === 'contentvisibilityautostatechange';
    if (!onlyMoves && !isFindBar(element)) this.events.onPossibleChange();
    this.events.onMove();
  }

  /** Nothing announces a new shadow root, but a custom element usually gets its own when it is defined. */
  private awaitDefinition({ localName: tag, ownerDocument }: Element): void {
    const registry = ownerDocument.defaultView?.customElements;
    if (!registry || registry.get(tag)) return;
    const tags = this.awaitedTags.get(registry) ?? new Set();
    if (tags.has(tag)) return;
    this.awaitedTags.set(registry, tags.add(tag));
    // Held weakly, so that a tag that is never defined does not keep the watcher alive.
    const watcher = new WeakRef(this);
    registry.whenDefined(tag).then(
      () => watcher.deref()?.noteEverything(),
      () => {},
    );
  }

  private watch(tree: Node): void {
    const isDocument = tree.nodeType === DOCUMENT_NODE;
    // `document.open()` removes a document's listeners along with its elements, so it counts as new after that.
    const key = (isDocument && (tree as Document).documentElement) || tree;
    if (this.watched.has(key)) return;
    this.watched.add(key);
    this.observer.observe(tree, OBSERVED);
    this.listen(tree, TREE_EVENTS);
    if (isDocument) this.listen((tree as Document).defaultView, WINDOW_EVENTS);
  }

  private listen(target: EventTarget | null, types: readonly string[]): void {
    const options = { capture: true, passive: true, signal: this.listening.signal };
    for (const type of types) target?.addEventListener(type, this, options);
  }

  /** Returns the records that were not ignored. */
  private noteAll(all: MutationRecord[]): MutationRecord[] {
    const records = this.lists.size === 0 ? all : all.filter((record) => !this.isInRows(record));
    if (records.length === 0) return records;
    const around = new Set<Node>([this.root, ...elementsAround(this.root)]);
    for (const record of records) {
      if (this.changes.everything) break;
      this.changes.everything = this.changes.size > MAX_CHANGES || reachesEverything(record, around);
      if (this.isInside(record.target)) this.note(record);
    }
    return records;
  }

  private isInRows({ type, target }: MutationRecord): boolean {
    let node = type === 'attributes' ? flatParent(target) : target;
    while (node && !this.lists.has(node)) node = flatParent(node);
    return node !== null;
  }

  private note({ type, target, addedNodes, attributeName }: MutationRecord): void {
    const { edited, restyled, suspect } = this.changes;
    if (type === 'attributes') {
      if (attributeName !== 'style') restyled.add(attributeName === 'slot' ? (target.parentNode ?? target) : target);
      suspect.add(target);
      return;
    }
    // A host's children may be slotted anywhere inside it.
    ((target as Element).shadowRoot ? restyled : edited).add(target);
    for (const node of addedNodes) if (node.nodeType === ELEMENT_NODE) restyled.add(node);
  }

  private isInside(target: Node): boolean {
    for (let node: Node | null = target; node; node = parentAcrossFrames(node)) {
      if (node === this.root) return true;
      if (isFindBar(node)) return false;
    }
    return false;
  }
}

function reachesEverything(
  { type, target, attributeName, addedNodes, removedNodes }: MutationRecord,
  around: Set<Node>,
): boolean {
  const owner = type === 'characterData' ? target.parentNode : target;
  if (owner?.nodeType === ELEMENT_NODE && (owner as Element).matches(STYLE_SOURCES)) return true;
  if (type === 'attributes') return attributeName !== 'style' && around.has(target);
  return [...addedNodes, ...removedNodes].some((node) => around.has(node) || holdsStyles(node));
}
