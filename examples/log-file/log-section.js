// One file's part of the page: its name, its matching lines a page at a time, and their total.
import { searchLines } from 'kmp-wasm/stream';
import { createRow } from './line-row.js';
import { inspect, isValidUtf8, sourceOf } from './log-text.js';
import { MAX_LINE_BYTES } from './query.js';

const PAGE_LINES = 200;

export const describeCount = (count) => `${count.toLocaleString('en')} matching ${count === 1 ? 'line' : 'lines'}`;

function describeError(error) {
  const hasChanged = error.code === 'ERR_KMP_FILE_CHANGED' || /^Not(Readable|Found)Error$/.test(error.name);
  return hasChanged
    ? 'This file has changed or vanished since it was picked. Pick it again.'
    : `The search stopped: ${error.message}`;
}

export class LogSection {
  element = document.querySelector('template').content.firstElementChild.cloneNode(true);
  /** The number of all its matching lines, once that is known. */
  total;
  #list = this.element.querySelector('ol');
  #more = this.element.querySelector('.more');
  #encoding = this.element.querySelector('select');
  #log;
  /** The current search: `query`, `around`, `fromEnd`, `signal` and `onProgress`. */
  #search;
  #shown = 0;
  #hasMore = false;
  #isBusy = false;
  #problem = '';

  /** `removed` aborts when other files take its place. */
  constructor(file, removed) {
    this.element.querySelector('h2').textContent = file.name;
    this.#more.addEventListener('click', () => this.#isBusy || this.showPage());
    this.#log = inspect(file);
    /** Resolves once it is known whether the text is valid. */
    this.checked = this.#log.then((log) => this.#checkText(log, removed)).catch((error) => this.#fail(error));
  }

  get hasProblem() {
    return this.#problem !== '';
  }

  get isMisread() {
    return !this.element.querySelector('.encoding').hidden && this.#encoding.value === 'utf-8';
  }

  reset(search) {
    this.#search = search;
    this.#shown = 0;
    this.#hasMore = false;
    this.#isBusy = false;
    this.#problem = '';
    this.total = undefined;
    this.#list.replaceChildren();
    this.#tell();
  }

  /** Searches again with a higher `limit`, which ends the lines with the context of the last one that is shown. */
  async showPage() {
    const search = this.#search;
    const { around, fromEnd, query } = search;
    const [before, limit] = [this.#shown, this.#shown + PAGE_LINES];
    let seen = 0;
    this.#isBusy = true;
    const isComplete = await this.#run({ linesBefore: around, linesAfter: around, fromEnd, limit }, (lines) => {
      for (const line of lines) {
        const isNew = seen >= before;
        if (!line.isContext) seen++;
        if (isNew) this.#draw(line, query);
      }
    });
    if (search.signal.aborted) return;
    this.#isBusy = false;
    this.#hasMore = isComplete && seen === limit;
    if (isComplete && seen < limit) this.total = seen;
    this.#tell();
  }

  async count() {
    if (this.total !== undefined || this.hasProblem) return;
    let total = 0;
    const isComplete = await this.#run({}, (lines) => {
      total += lines.length;
    });
    if (isComplete) this.total = total;
    this.#tell();
  }

  /** Returns whether the search came to its end. */
  async #run(options, onLines) {
    const { query, signal, onProgress } = this.#search;
    try {
      const [source, reading] = await sourceOf(await this.#log, this.#encoding.value, {
        ...options,
        signal,
        onProgress,
      });
      const cutting = { maxLength: MAX_LINE_BYTES, cutLongLines: true };
      const batches = searchLines(source, query.pattern, {
        ...query.options,
        ...options,
        ...reading,
        ...cutting,
        signal,
      });
      for await (const lines of batches) if (!signal.aborted) onLines(lines);
    } catch (error) {
      if (!signal.aborted) this.#fail(error);
      return false;
    }
    return !signal.aborted;
  }

  #draw(line, query) {
    const list = this.#list;
    // The context that ended the last page comes again, and may now be a match.
    while (Math.abs(list.lastChild?.dataset.number) >= Math.abs(line.number)) list.lastChild.remove();
    const row = createRow(line, query);
    row.classList.toggle('after-gap', Math.abs(line.number - list.lastChild?.dataset.number) > 1);
    list.append(row);
    if (!line.isContext) this.#shown++;
  }

  async #checkText(log, removed) {
    this.element.classList.toggle('empty', log.isEmpty);
    this.#tell();
    if (log.mark || (!log.looksLikeUtf16 && (await isValidUtf8(log, removed)))) return;
    const notice = this.element.querySelector('.encoding');
    notice.firstElementChild.textContent = log.looksLikeUtf16 ? 'This looks like UTF-16.' : 'This is not valid UTF-8.';
    notice.hidden = false;
  }

  #fail(error) {
    this.#problem = describeError(error);
    this.#tell();
  }

  #tell() {
    const { total } = this;
    const hasMore = this.#hasMore && this.#shown !== total;
    const end = this.#search?.fromEnd ? 'last' : 'first';
    const showing = hasMore ? `Showing the ${end} ${this.#shown.toLocaleString('en')}` : '';
    const counted =
      total === undefined
        ? showing && `${showing}. Counting…`
        : `${showing && `${showing} of `}${describeCount(total)}.`;
    const outcome = this.element.querySelector('.outcome');
    outcome.textContent = this.#problem || (this.element.matches('.empty') ? 'This file is empty.' : counted);
    outcome.classList.toggle('problem', this.hasProblem);
    this.#more.hidden = !hasMore;
  }
}
