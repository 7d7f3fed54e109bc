// The bar's field and buttons. They know nothing of searching: they report what the reader does.

import { focusedIn } from '../flat-tree';
import type { FindOptions } from '../types';
import { canHighlight } from '../view/highlights';
import type { FindBarLabels } from './types';

export interface ControlEvents {
  /** The query or an option has changed. */
  onQuery(): void;
  onStep(backwards: boolean): void;
  onEscape(event: KeyboardEvent): void;
  onPageKey(event: KeyboardEvent): void;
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

function createButton(part: string, symbol: string): HTMLButtonElement {
  return create('button', { type: 'button', part: `button ${part}` }, symbol);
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
  private readonly previous = createButton('previous', '↑');
  private readonly next = createButton('next', '↓');
  private readonly close = createButton('close', '×');
  private readonly toggles = TOGGLES.map(() => createButton('toggle', ''));
  private readonly steppingGroup = create('div', { role: 'group' }, this.previous, this.next);
  private readonly optionsGroup = create('div', { role: 'group' }, ...this.toggles);
  private isComposing = false;
  /** The kind of pointer with which the bar was last used, or none after a key. */
  pointerType = '';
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
    for (const toggle of this.toggles) toggle.setAttribute('aria-pressed', 'false');
    for (const type of ['input', 'compositionstart', 'compositionend', 'pointerdown', 'mousedown', 'click', 'keydown'])
      this.bar.addEventListener(type, this);
  }

  /** Takes the events that reach the controls, and those that the shield has stopped on their way here. */
  handleEvent(event: Event): void {
    const { type } = event;
    const [target] = event.composedPath();
    if (type === 'keydown') this.onKey(event as KeyboardEvent, target);
    else if (type === 'click') this.onClick(target);
    else if (type === 'pointerdown') this.onPointerDown(event as PointerEvent, target);
    else if (type === 'mousedown' && target !== this.field) this.keepFocusInField(event);
    else if (type === 'compositionstart' || type === 'compositionend') this.isComposing = type === 'compositionstart';
    const isTyped = type === 'input' && !this.isComposing && !(event as InputEvent).isComposing;
    if (isTyped || type === 'compositionend') this.events.onQuery();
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

  focusField(): void {
    this.field.focus({ preventScroll: true });
  }

  selectQuery(): void {
    this.lostCaret = undefined;
    this.field.focus();
    this.field.select();
  }

  private onPointerDown({ pointerType }: PointerEvent, target: EventTarget): void {
    this.pointerType = pointerType;
    if (target === this.field) this.lostCaret = undefined;
  }

  /** So that typing and Enter go on after a click on a button. A finger does not bring back a keyboard that was put away. */
  private keepFocusInField(event: Event): void {
    event.preventDefault();
    const isInPageField =
      focusedIn(this.field.ownerDocument)?.matches(':read-write, iframe') && !this.field.matches(':focus');
    if (this.pointerType !== 'touch' || isInPageField) this.focusField();
  }

  private step(backwards: boolean): void {
    if (!canHighlight(window)) this.lostCaret ??= [this.field.selectionStart, this.field.selectionEnd];
    this.events.onStep(backwards);
  }

  private onClick(target: EventTarget): void {
    const button = target as HTMLButtonElement;
    const option = TOGGLES[this.toggles.indexOf(button)];
    if (option) {
      this.options[option] = !this.options[option];
      button.setAttribute('aria-pressed', `${this.options[option]}`);
      this.events.onQuery();
    } else if (button === this.close) {
      this.events.onCloseButton();
    } else if (button === this.previous || button === this.next) {
      this.step(button === this.previous);
    }
  }

  private onKey(event: KeyboardEvent, target: EventTarget): void {
    this.pointerType = '';
    if (this.isComposing || event.isComposing || event.keyCode === IME_KEY_CODE) return;
    const { field } = this;
    if (event.key === 'Escape') {
      this.events.onEscape(event);
    } else if (target === field && event.key === 'Enter') {
      event.preventDefault();
      this.step(event.shiftKey);
    } else if (event.key === 'PageUp' || event.key === 'PageDown') {
      this.events.onPageKey(event);
    } else if (target === field && this.lostCaret) {
      field.blur();
      field.focus();
      field.setSelectionRange(...this.lostCaret);
      this.lostCaret = undefined;
    }
  }
}
