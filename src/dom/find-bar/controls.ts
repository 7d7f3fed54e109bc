// The bar's field and buttons. They know nothing of searching: they report what the reader does.

import type { FindOptions } from '../types';
import { canHighlight } from '../view/highlights';
import type { FindBarLabels } from './types';

export interface ControlEvents {
  /** The query or an option has changed. */
  onQuery(): void;
  onStep(backwards: boolean): void;
  onEscape(event: KeyboardEvent): void;
  onCloseButton(): void;
}

const TOGGLES = ['matchCase', 'matchDiacritics', 'wholeWord'] as const;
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

function createButton(part: string, symbol: string, onClick: () => void): HTMLButtonElement {
  const button = create('button', { type: 'button', part: `button ${part}` }, symbol);
  button.addEventListener('click', onClick);
  return button;
}

function setName(element: HTMLElement, label: string): void {
  element.setAttribute('aria-label', label);
  if (element.localName === 'button') element.title = label;
}

export class Controls {
  readonly bar: HTMLElement;
  readonly field = create('input', {
    type: 'text',
    part: 'field',
    autocomplete: 'off',
    autocapitalize: 'off',
    spellcheck: 'false',
    enterkeyhint: 'search',
  });
  /** With a direction of its own, or "3 of 3" would read "of 3 3" on a right-to-left page. */
  readonly status = create('span', {
    part: 'status',
    role: 'status',
    'aria-live': 'polite',
    'aria-atomic': 'true',
    dir: 'auto',
  });
  readonly options: FindOptions = {};
  private readonly previous = createButton('previous', '↑', () => this.events.onStep(true));
  private readonly next = createButton('next', '↓', () => this.events.onStep(false));
  private readonly close = createButton('close', '×', () => this.events.onCloseButton());
  private readonly toggles = TOGGLES.map((option) => this.createToggle(option));
  private readonly steppingGroup = create('div', { role: 'group' }, this.previous, this.next);
  private readonly optionsGroup = create('div', { role: 'group' }, ...this.toggles);
  private isComposing = false;
  /** Without highlights a match is selected, which takes the caret out of the field until the next key. */
  private lostCaret: [number | null, number | null] | undefined;

  constructor(private readonly events: ControlEvents) {
    const { field } = this;
    this.bar = create(
      'div',
      { part: 'bar', role: 'search' },
      field,
      this.status,
      this.steppingGroup,
      this.optionsGroup,
    );
    field.addEventListener('input', (event) => {
      if (!this.isComposing && !(event as InputEvent).isComposing) events.onQuery();
    });
    field.addEventListener('compositionstart', () => {
      this.isComposing = true;
    });
    field.addEventListener('compositionend', () => {
      this.isComposing = false;
      events.onQuery();
    });
    field.addEventListener('pointerdown', () => {
      this.lostCaret = undefined;
    });
    this.bar.addEventListener('keydown', (event) => this.onKey(event));
  }

  showLabels(labels: FindBarLabels): void {
    this.field.placeholder = labels.placeholder;
    setName(this.field, labels.field);
    setName(this.previous, labels.previous);
    setName(this.next, labels.next);
    setName(this.close, labels.close);
    setName(this.steppingGroup, labels.stepping);
    setName(this.optionsGroup, labels.options);
    TOGGLES.forEach((option, index) => {
      setName(this.toggles[index], labels[option]);
      this.toggles[index].textContent = labels[`${option}Symbol`];
    });
  }

  showCloseButton(isShown: boolean): void {
    if (isShown) this.bar.append(this.close);
    else this.close.remove();
  }

  enableStepping(isEnabled: boolean): void {
    for (const button of [this.previous, this.next]) button.setAttribute('aria-disabled', `${!isEnabled}`);
  }

  selectQuery(): void {
    this.lostCaret = undefined;
    this.field.focus();
    this.field.select();
  }

  private createToggle(option: (typeof TOGGLES)[number]): HTMLButtonElement {
    const button = createButton('toggle', '', () => {
      this.options[option] = !this.options[option];
      button.setAttribute('aria-pressed', `${this.options[option]}`);
      this.events.onQuery();
    });
    button.setAttribute('aria-pressed', 'false');
    return button;
  }

  private onKey(event: KeyboardEvent): void {
    if (this.isComposing || event.isComposing || event.keyCode === IME_KEY_CODE) return;
    const { field } = this;
    if (event.key === 'Escape') {
      this.events.onEscape(event);
    } else if (event.target === field && event.key === 'Enter') {
      event.preventDefault();
      if (!canHighlight(window)) this.lostCaret ??= [field.selectionStart, field.selectionEnd];
      this.events.onStep(event.shiftKey);
    } else if (event.target === field && this.lostCaret) {
      field.blur();
      field.focus();
      field.setSelectionRange(...this.lostCaret);
      this.lostCaret = undefined;
    }
  }
}
