// The entry to page/: reads the page, and reads again what has changed.

import type { FoldMode } from '../../common/fold-character';
import type { Work } from '../scheduling';
import { PageText } from '../text/page-text';
import { type Folded, TextFolding } from '../text/text-folding';
import { Audit } from './audit';
import type { Block } from './block';
import { type Contents, type ListPosition, Outline } from './outline';
import type { Scope } from './rendering';
import { Watcher, type WatcherEvents } from './watcher';

/** Keeps the folded text of a root in step with the page. */
export class PageIndex {
  private readonly watcher: Watcher;
  private readonly outline: Outline;
  private contents: Contents | undefined;
  private audit: Audit | undefined;
  /** Whether the last update read the whole page, which leaves nothing to audit. */
  private isFresh = false;
  private text: PageText | undefined;
  /** The memory of the text before last. Taking turns, two serve for any number of changes. */
  private spare: Folded | undefined;

  constructor(
    root: Element | ShadowRoot,
    private readonly scope: Scope,
    events: WatcherEvents,
  ) {
    this.watcher = new Watcher(root, scope.view, events);
    this.outline = new Outline(root, scope, (element, { content }) => this.watcher.watchContent(element, content));
  }

  /** Whether changes are known of that the text does not have yet. */
  get isStale(): boolean {
    return this.watcher.hasChanges;
  }

  /** The lists that stand in the text that `textFor` last gave. */
  get lists(): readonly ListPosition[] {
    return this.contents?.lists ?? [];
  }

  /** Looks for changes that nothing has announced, for the next `textFor`. */
  *checkPage(): Work {
    if (this.audit) this.watcher.suspect(yield* this.audit.checkPage());
  }

  /** The page's text, with all changes that are known. `inUse` is an earlier one that must stay intact. */
  *textFor(mode: FoldMode, inUse: PageText | undefined): Work<PageText> {
    const changes = this.watcher.takeChanges();
    this.isFresh = !this.audit || changes.everything;
    const contents = yield* this.outline.update(changes);
    if (contents !== this.contents) {
      this.contents = contents;
      this.watcher.ignoreRowsOf(contents.lists.map(({ list }) => list.element));
      this.audit = new Audit(contents.blocks, this.scope, (snapshot) => this.outline.isCurrent(snapshot));
    }
    const { text } = this;
    const { runs } = contents;
    const known = text?.folding.hasMode(mode) ? text : undefined;
    if (runs.length === known?.runs.length && runs.every((run, slot) => run === known.runs[slot])) return known;
    const spare = this.spare === inUse?.store ? undefined : this.spare;
    this.text = yield* PageText.build(runs, known?.folding ?? new TextFolding(mode), text, spare);
    this.spare = text?.store;
    return this.text;
  }

  /** Whether the blocks that match are still rendered as they were. If not, the next `textFor` reads them again. */
  *confirmMatching(listBlocks: () => readonly Block[]): Work<boolean> {
    if (this.isFresh || !this.audit) return true;
    const changed = yield* this.audit.checkMatching(listBlocks);
    this.watcher.suspect(changed);
    return changed.length === 0;
  }

  /** Makes the index stale if this block is no longer rendered as it was. */
  checkBlock(block: Block): void {
    this.watcher.suspect(this.audit?.checkBlock(block) ?? []);
  }

  destroy(): void {
    this.watcher.disconnect();
  }
}
