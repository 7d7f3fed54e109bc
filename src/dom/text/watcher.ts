import { ELEMENT_NODE, FIND_BAR_TAG, FRAGMENT_NODE, flatAncestors, flatParent } from '../flat-tree';
import { Changes } from './outline';

const STYLE_SOURCES = 'style, link[rel~=stylesheet]';
/** A selector such as `[aria-expanded=true] + .panel` lets an attribute show or hide what follows its element. */
const SIBLINGS_SUSPECTED = 4;
/** With more changes than this it is as quick to start again, and they would keep removed nodes alive. */
const MAX_CHANGES = 10_000;
const OBSERVED: MutationObserverInit = { subtree: true, childList: true, characterData: true, attributes: true };

function holdsStyles(node: Node | null): boolean {
  const element = node as Element;
  return (
    node?.nodeType === ELEMENT_NODE && (element.matches(STYLE_SOURCES) || element.querySelector(STYLE_SOURCES) !== null)
  );
}

/** Notes whatever could change the rendered text under a root. */
export class Watcher {
  private readonly root: Node;
  private readonly view: Window;
  private readonly onChange: () => void;
  private readonly onScroll: () => void;
  private readonly observer: MutationObserver;
  private readonly listening = new AbortController();
  private readonly watched = new WeakSet<Node>();
  private readonly awaitedTags = new Set<string>();
  private changes = new Changes();

  constructor(root: Node, view: Window, onChange: () => void, onScroll: () => void) {
    this.root = root;
    this.view = view;
    this.onChange = onChange;
    this.onScroll = onScroll;
    this.observer = new MutationObserver((records) => {
      this.noteAll(records);
      if (this.changes.size > 0) onChange();
    });
    this.watch(view.document);
    for (let node: Node | null = root; node; node = flatParent(node))
      if (node.nodeType === FRAGMENT_NODE) this.watch(node);
    // Media queries may show or hide anything.
    view.addEventListener('resize', () => this.noteEverything(), { signal: this.listening.signal });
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

  /** Nothing announces a new shadow root, but a custom element usually gets its own when it is defined. */
  watchHost(element: Element): void {
    const { customElements } = this.view;
    const tag = element.localName;
    if (element.shadowRoot) {
      this.watch(element.shadowRoot);
    } else if (tag.includes('-') && !customElements.get(tag) && !this.awaitedTags.has(tag)) {
      this.awaitedTags.add(tag);
      // Held weakly, so that a tag that is never defined does not keep the watcher alive.
      const watcher = new WeakRef(this);
      customElements.whenDefined(tag).then(
        () => watcher.deref()?.noteEverything(),
        () => {},
      );
    }
  }

  noteEverything(): void {
    if (this.listening.signal.aborted) return;
    this.changes.everything = true;
    this.onChange();
  }

  disconnect(): void {
    this.observer.disconnect();
    this.listening.abort();
    this.changes = new Changes();
  }

  /** These events do not cross a shadow boundary, so each tree has listeners of its own. */
  private watch(tree: Node): void {
    if (this.watched.has(tree)) return;
    this.watched.add(tree);
    this.observer.observe(tree, OBSERVED);
    const options = { capture: true, passive: true, signal: this.listening.signal };
    tree.addEventListener('scroll', this.onScroll, options);
    tree.addEventListener(
      'load',
      ({ target }) => (target as Element).localName === 'link' && this.noteEverything(),
      options,
    );
    for (const type of ['change', 'toggle', 'slotchange', 'transitionend', 'animationend']) {
      tree.addEventListener(type, ({ target }) => this.noteEvent(target as Node, type), options);
    }
  }

  private noteEvent(target: Node, type: string): void {
    if (target.nodeType !== ELEMENT_NODE || !this.isInside(target)) return;
    if (type === 'slotchange') this.changes.restyled.add(target);
    else this.suspect(target as Element);
    this.onChange();
  }

  private noteAll(records: MutationRecord[]): void {
    if (records.length === 0) return;
    const around = new Set<Node>([this.root, ...flatAncestors(this.root)]);
    for (const record of records) {
      if (this.changes.everything) break;
      this.changes.everything = this.changes.size > MAX_CHANGES || reachesEverything(record, around);
      if (this.isInside(record.target)) this.note(record);
      else if (record.type === 'attributes' && around.has(record.target)) this.changes.suspect.add(this.root);
    }
  }

  private note({ type, target, addedNodes, attributeName }: MutationRecord): void {
    const { edited, restyled } = this.changes;
    if (type === 'attributes') {
      if (attributeName !== 'style') restyled.add(attributeName === 'slot' ? (target.parentNode ?? target) : target);
      this.suspect(target as Element);
      return;
    }
    // A host's children may be slotted anywhere inside it.
    ((target as Element).shadowRoot ? restyled : edited).add(target);
    for (const node of addedNodes) if (node.nodeType === ELEMENT_NODE) restyled.add(node);
  }

  private suspect(element: Element): void {
    let next: Element | null = element;
    for (let count = 0; next && count <= SIBLINGS_SUSPECTED; count++, next = next.nextElementSibling)
      this.changes.suspect.add(next);
  }

  private isInside(target: Node): boolean {
    for (let node: Node | null = target; node; node = flatParent(node)) {
      if (node === this.root) return true;
      if ((node as Element).localName === FIND_BAR_TAG) return false;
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
