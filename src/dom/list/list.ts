// The entry to list/: which elements are virtual lists, and the developer's callbacks that describe their rows.

import { integerOption, wrongType, wrongValue } from '../../common/checks';
import { ELEMENT_NODE } from '../flat-tree';
import type { ListSource, SearchableList } from '../types';

const lists = new WeakMap<Element, List>();
const listWatchers = new Set<(element: Element) => void>();

function addUntil<Listener>(signal: AbortSignal, listeners: Set<Listener>, listener: Listener): void {
  listeners.add(listener);
  signal.addEventListener('abort', () => listeners.delete(listener));
}

function isElement(value: unknown): value is Element {
  return (value as Node | null | undefined)?.nodeType === ELEMENT_NODE;
}

function isCell(value: unknown): boolean {
  return typeof value === 'string' || typeof value === 'number' || value === null || value === undefined;
}

type Callback = keyof ListSource;

function nameOf(callback: Callback, position: readonly number[]): string {
  return `a searchable list's ${callback}(${position.join(', ')})`;
}

function failure(callback: Callback, position: readonly number[], cause: unknown): Error {
  const reason = (cause as Error | undefined)?.message ?? String(cause);
  return new Error(`${nameOf(callback, position)} failed: ${reason}`, { cause });
}

function resultOf(callback: Callback, ...position: number[]): string {
  return `the result of ${nameOf(callback, position)}`;
}

/** A list's callbacks, checked. Each error names the callback and the row. */
export class List {
  private readonly rowWatchers = new Set<(from: number) => void>();
  /** The callbacks whose failure has been reported since the rows last changed. */
  private readonly reported = new Set<Callback>();
  private isRetired = false;

  constructor(
    readonly element: Element,
    private readonly source: ListSource,
  ) {}

  get hasOwnElements(): boolean {
    return this.source.element !== undefined;
  }

  /** The listener is given the first row that has changed. */
  watchRows(signal: AbortSignal, listener: (from: number) => void): void {
    addUntil(signal, this.rowWatchers, listener);
  }

  noteChange(from: number): void {
    this.reported.clear();
    for (const listener of this.rowWatchers) listener(from);
  }

  /** A finder may be in the middle of its rows. With none left, it calls no callback of a list that is gone. */
  retire(): void {
    this.isRetired = true;
    this.noteChange(0);
  }

  count(): number {
    const count = this.isRetired ? 0 : this.call('count');
    if (Number.isSafeInteger(count) && (count as number) >= 0) return count as number;
    throw (typeof count === 'number' ? wrongValue : wrongType)(resultOf('count'), 'an integer of 0 or more', count);
  }

  cellsOf(row: number): readonly string[] {
    const text = this.call('text', row);
    // Undefined for a whole row is more likely a callback that forgot to return than an empty row.
    if (text !== undefined && isCell(text)) return [String(text ?? '')];
    if (!Array.isArray(text)) throw wrongType(resultOf('text', row), 'a string, a number or an array of those', text);
    if (text.findIndex((cell) => typeof cell !== 'string') < 0) return text;
    const wrong = text.findIndex((cell) => !isCell(cell));
    if (wrong >= 0) throw wrongType(`cell ${wrong} in ${resultOf('text', row)}`, 'a string or a number', text[wrong]);
    return Array.from(text, (cell) => String(cell ?? ''));
  }

  /** Calls the callback at once. Gives a promise only if that does, so that a row that is drawn can be shown at once. */
  reveal(row: number, cell: number): Promise<void> | undefined {
    const result = this.call('reveal', row, cell) as Promise<void> | undefined;
    if (typeof result?.then !== 'function') return undefined;
    return Promise.resolve(result).catch((error) => Promise.reject(failure('reveal', [row, cell], error)));
  }

  /** Undefined if the cell is not drawn, or if the callback fails. */
  elementOf(row: number, cell: number): Element | undefined {
    const element: unknown = this.ask('element', row, cell);
    if (isElement(element)) return element.isConnected ? element : undefined;
    if (element !== null && element !== undefined)
      this.reportOnce('element', wrongType(resultOf('element', row, cell), 'an element or null', element));
    return undefined;
  }

  /** Undefined if the list has no keys, or if the callback fails. */
  keyOf(row: number): unknown {
    return this.source.key && this.ask('key', row);
  }

  private call(callback: Callback, ...position: number[]): unknown {
    try {
      return this.source[callback]?.(...(position as [number, number]));
    } catch (error) {
      throw failure(callback, position, error);
    }
  }

  /** For the callbacks that are called for many rows in each frame. After a failure they rest until the rows change. */
  private ask(callback: Callback, ...position: number[]): unknown {
    try {
      return this.reported.has(callback) ? undefined : this.call(callback, ...position);
    } catch (error) {
      return this.reportOnce(callback, error);
    }
  }

  private reportOnce(callback: Callback, error: unknown): undefined {
    this.reported.add(callback);
    reportError(error);
  }
}

export function listAt(element: Element): List | undefined {
  return lists.get(element);
}

/** The listener hears of each element that becomes a list, or stops being one. */
export function watchLists(signal: AbortSignal, listener: (element: Element) => void): void {
  addUntil(signal, listWatchers, listener);
}

function setList(element: Element, list: List | undefined): void {
  lists.get(element)?.retire();
  if (list) lists.set(element, list);
  else lists.delete(element);
  for (const listener of listWatchers) listener(element);
}

/**
 * Makes every finder that reaches `element` search the source's rows, drawn or not, in place of the element's content.
 * @param element What holds the rows that are drawn. A later call for the same element takes the place of this one.
 * @returns A handle, whose `changed` must be called whenever the rows change.
 * @throws {TypeError} if `element` is no element, or a callback is missing.
 * @example searchableList(box, { count: () => rows.length, text: (row) => rows[row], reveal: (row) => scrollToRow(row) });
 */
export function searchableList(element: Element, source: ListSource): SearchableList {
  if (!isElement(element)) throw wrongType('element', 'an element', element);
  if (Object(source) !== source) throw wrongType('source', 'an object', source);
  for (const name of ['count', 'text', 'reveal', 'element', 'key'] as const) {
    const isLeftOut = source[name] === undefined && (name === 'element' || name === 'key');
    if (typeof source[name] !== 'function' && !isLeftOut) throw wrongType(`source.${name}`, 'a function', source[name]);
  }
  const list = new List(element, source);
  setList(element, list);
  return {
    changed: (from) => list.noteChange(integerOption(from, 'from', 0, 0)),
    destroy() {
      if (listAt(element) === list) setList(element, undefined);
    },
  };
}
