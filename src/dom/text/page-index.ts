import type { Work } from '../slices';
import type { FoldMode } from './fold-character';
import { Outline } from './outline';
import { PageText } from './page-text';
import type { Run } from './run';
import { type Folded, TextFolding } from './text-folding';
import { Watcher } from './watcher';

/** Keeps the folded text of a root in step with the page. */
export class PageIndex {
  private readonly watcher: Watcher;
  private readonly outline: Outline;
  private runs: Run[] | undefined;
  private text: PageText | undefined;
  /** The memory of the text before last. Taking turns, two serve for any number of changes. */
  private spare: Folded | undefined;

  constructor(
    root: Element | ShadowRoot,
    view: Window,
    exclude: string | undefined,
    onChange: () => void,
    onScroll: () => void,
  ) {
    this.watcher = new Watcher(root, view, onChange, onScroll);
    this.outline = new Outline(root, view, exclude, (element) => this.watcher.watchHost(element));
  }

  get isStale(): boolean {
    return this.watcher.hasChanges;
  }

  /** The text that this returned last stays intact until the call after this one. */
  *textFor(mode: FoldMode): Work<PageText> {
    const changes = this.watcher.takeChanges();
    if (!this.runs || changes.size > 0) this.runs = yield* this.outline.update(changes);
    const { runs, text } = this;
    const keepsFolding =
      text && text.folding.matchCase === mode.matchCase && text.folding.matchDiacritics === mode.matchDiacritics;
    if (keepsFolding && runs.length === text.runs.length && runs.every((run, slot) => run === text.runs[slot]))
      return text;
    this.text = yield* PageText.build(runs, keepsFolding ? text.folding : new TextFolding(mode), text, this.spare);
    this.spare = text?.store;
    return this.text;
  }

  destroy(): void {
    this.watcher.disconnect();
  }
}
