import { createFinder } from '../index';
import type { Finder, FindOptions } from '../types';
import { canHighlight } from '../view/highlight-support';
import { FIND_BAR_CSS } from './styles';

const TOGGLES: readonly [keyof FindOptions, string, string][] = [
  ['matchCase', 'Match case', 'Aa'],
  ['matchDiacritics', 'Match diacritics', 'é'],
  ['wholeWord', 'Whole word', '“w”'],
];
/** What Safari reports for the key that ends a composition, having already cleared `isComposing`. */
const IME_KEY_CODE = 229;

function create<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Record<string, string>,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children);
  return element;
}

function createButton(part: string, label: string, symbol: string, onClick: () => void): HTMLButtonElement {
  const button = create(
    'button',
    { type: 'button', part: `button ${part}`, 'aria-label': label, title: label },
    symbol,
  );
  button.addEventListener('click', onClick);
  return button;
}

/** A function, because a server has no HTMLElement to extend. */
export function createFindBarClass(): CustomElementConstructor {
  return class FindBar extends HTMLElement {
    static readonly observedAttributes: readonly string[] = ['for', 'name', 'exclude'];

    private readonly field = create('input', {
      type: 'text',
      part: 'field',
      placeholder: 'Find',
      'aria-label': 'Find in page',
      autocomplete: 'off',
      autocapitalize: 'off',
      spellcheck: 'false',
      enterkeyhint: 'search',
    });
    private readonly status = create('span', {
      part: 'status',
      role: 'status',
      'aria-live': 'polite',
      'aria-atomic': 'true',
    });
    private readonly steppers = [
      createButton('previous', 'Previous match', '↑', () => this.step(true)),
      createButton('next', 'Next match', '↓', () => this.step(false)),
    ];
    private readonly options: FindOptions = {};
    private finder: Finder | undefined;
    private target: Element | Document | null = null;
    /** The latest search, while it is under way. */
    private searching: Promise<void> | undefined;
    private isComposing = false;
    /** Without highlights a match is selected, which takes the caret out of the field until the next key. */
    private lostCaret: [number | null, number | null] | undefined;

    constructor() {
      super();
      const shadow = this.attachShadow({ mode: 'open', delegatesFocus: true });
      const sheet = new CSSStyleSheet();
      sheet.replaceSync(FIND_BAR_CSS);
      shadow.adoptedStyleSheets = [sheet];
      const toggles = TOGGLES.map(([option, label, symbol]) => this.createToggle(option, label, symbol));
      const groups = [
        create('div', { role: 'group', 'aria-label': 'Matches' }, ...this.steppers),
        create('div', { role: 'group', 'aria-label': 'Options' }, ...toggles),
      ];
      shadow.append(create('div', { part: 'bar', role: 'search' }, this.field, this.status, ...groups));

      this.field.addEventListener('input', (event) => {
        if (!this.isComposing && !(event as InputEvent).isComposing) this.search();
      });
      this.field.addEventListener('compositionstart', () => {
        this.isComposing = true;
      });
      this.field.addEventListener('compositionend', () => {
        this.isComposing = false;
        this.search();
      });
      this.field.addEventListener('pointerdown', () => {
        this.lostCaret = undefined;
      });
      shadow.addEventListener('keydown', (event) => this.onKey(event as KeyboardEvent));
      this.showStatus();
    }

    connectedCallback(): void {
      if (this.field.value !== '') this.search();
    }

    disconnectedCallback(): void {
      this.release();
    }

    attributeChangedCallback(): void {
      this.release();
      if (this.isConnected) this.connectedCallback();
    }

    private createToggle(option: keyof FindOptions, label: string, symbol: string): HTMLButtonElement {
      const button = createButton('toggle', label, symbol, () => {
        this.options[option] = !this.options[option];
        button.setAttribute('aria-pressed', `${this.options[option]}`);
        this.search();
      });
      button.setAttribute('aria-pressed', 'false');
      return button;
    }

    private onKey(event: KeyboardEvent): void {
      if (this.isComposing || event.isComposing || event.keyCode === IME_KEY_CODE) return;
      const { field } = this;
      if (event.key === 'Escape') {
        field.value = '';
        this.search();
        this.dispatchEvent(new Event('close'));
      } else if (event.target === field && event.key === 'Enter') {
        event.preventDefault();
        if (!canHighlight(window)) this.lostCaret ??= [field.selectionStart, field.selectionEnd];
        this.step(event.shiftKey);
      } else if (event.target === field && this.lostCaret) {
        field.blur();
        field.focus();
        field.setSelectionRange(...this.lostCaret);
        this.lostCaret = undefined;
      }
    }

    private search(): void {
      const searching = this.find().then(
        (finder) => {
          if (this.searching !== searching) return;
          this.searching = undefined;
          // Without highlights the current match is selected, which would interrupt the typing.
          if (canHighlight(window)) finder.next();
          this.showStatus();
        },
        (error: unknown) => {
          if (this.searching === searching) this.searching = undefined;
          this.status.textContent = 'Cannot search';
          reportError(error);
        },
      );
      this.searching = searching;
    }

    /** The target is looked up each time, since it may be parsed after the bar, or be replaced. */
    private async find(): Promise<Finder> {
      const id = this.getAttribute('for');
      const target = id
        ? ((this.getRootNode() as Document | ShadowRoot).getElementById?.(id) ?? document.getElementById(id))
        : document;
      if (!target)
        throw new RangeError(`the for attribute of <kmp-find-bar> must be the id of an element; got "${id}"`);
      if (!this.finder || target !== this.target) {
        this.finder?.destroy();
        this.target = target;
        this.finder = createFinder(target, {
          name: this.getAttribute('name') ?? undefined,
          exclude: this.getAttribute('exclude') ?? undefined,
        });
        this.finder.addEventListener('change', () => this.showStatus());
      }
      const { finder } = this;
      await finder.find(this.field.value, this.options);
      return finder;
    }

    private step(backwards: boolean): void {
      const move = (): unknown => (backwards ? this.finder?.previous() : this.finder?.next());
      if (this.searching) void this.searching.then(move);
      else move();
    }

    /** Not during a search, or a screen reader would hear each state on the way. */
    private showStatus(): void {
      if (this.searching) return;
      const { count = 0, index = -1 } = this.finder ?? {};
      let text = `${index + 1} of ${count}`;
      if (count === 0) text = this.field.value === '' || !this.finder ? '' : 'No matches';
      else if (index < 0) text = count === 1 ? '1 match' : `${count} matches`;
      if (this.status.textContent !== text) this.status.textContent = text;
      for (const button of this.steppers) button.setAttribute('aria-disabled', `${count === 0}`);
    }

    private release(): void {
      const { finder } = this;
      this.finder = undefined;
      this.target = null;
      this.searching = undefined;
      finder?.destroy();
    }
  };
}
