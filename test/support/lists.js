// A small virtual list for the browser tests. It recycles its rows' elements and text nodes, as real ones do.

import { searchableList } from 'kmp-wasm/dom';
import { seeded } from '../../bench/random.js';

const ROW_HEIGHT = 20;
const POOL_SIZE = 14;

function drawCells(element, text) {
  const cells = [text].flat();
  if (element.children.length !== cells.length) {
    element.replaceChildren(...cells.map(() => document.createElement('div')));
    for (const cell of element.children) {
      cell.append('');
      cell.style.cssText = 'flex:none;min-width:300px';
    }
  }
  cells.forEach((cell, index) => {
    element.children[index].firstChild.data = cell;
  });
}

/**
 * Makes `box` a list of 200 pixels that shows `rows`. `draw(element, text)` fills a row. With `hasIndexes` false, rows are
 * found by an `element` callback. `source(list)` gives callbacks that replace the list's own.
 */
function mountList(box, rows, { draw = drawCells, hasIndexes = true, source = () => ({}) } = {}) {
  box.style.cssText = 'height:200px;width:400px;overflow:auto;font:14px/20px monospace;white-space:pre';
  const content = box.appendChild(document.createElement('div'));
  content.style.position = 'relative';
  const pool = Array.from({ length: POOL_SIZE }, () => document.createElement('div'));
  const drawn = new Map();
  const list = {
    box,
    rows,
    drawn,
    calls: { text: [], reveal: [], element: 0 },
    scrollToRow(row) {
      box.scrollTop = row * ROW_HEIGHT;
    },
    render() {
      content.style.height = `${list.rows.length * ROW_HEIGHT}px`;
      const first = Math.max(0, Math.floor(box.scrollTop / ROW_HEIGHT) - 2);
      drawn.clear();
      for (let row = first; row < first + POOL_SIZE; row++) {
        const element = pool[row % POOL_SIZE];
        if (row >= list.rows.length) {
          element.remove();
          continue;
        }
        if (!element.isConnected) content.append(element);
        element.style.cssText = `position:absolute;display:flex;min-width:100%;height:20px;top:${row * ROW_HEIGHT}px`;
        if (hasIndexes) element.dataset.index = row;
        draw(element, list.rows[row]);
        drawn.set(row, element);
      }
    },
    update(newRows, from) {
      list.rows = newRows;
      list.render();
      list.handle.changed(from);
    },
    /** The row and text of each range of a highlight that lies in this list. */
    painted(name) {
      const rowOf = (range) => [...drawn].find(([, element]) => element.contains(range.startContainer))?.[0];
      return painted(name)
        .map((range) => [rowOf(range), `${range}`])
        .filter(([row]) => row !== undefined)
        .sort(([one], [other]) => one - other);
    },
  };
  box.addEventListener('scroll', list.render);
  list.render();
  list.handle = searchableList(box, {
    count: () => list.rows.length,
    text(row) {
      list.calls.text.push(row);
      return list.rows[row];
    },
    reveal(row, cell) {
      list.calls.reveal.push([row, cell]);
      list.scrollToRow(row);
    },
    element: hasIndexes
      ? undefined
      : (row, cell) => {
          list.calls.element++;
          if (row >= list.rows.length) throw new Error('no such row');
          return drawn.get(row)?.children[cell] ?? null;
        },
    ...source(list),
  });
  return list;
}

/** Every hundredth row has an owl. */
const owlRows = (count) =>
  Array.from({ length: count }, (_, row) => `row ${row} has ${row % 100 ? 'a lark' : 'an Owl'}`);

const matchesOf = (finder, context) =>
  Array.from({ length: finder.count }, (_, index) => finder.matchAt(index, { context }));

/** Waits until the current match is painted where the reader can see it. */
const untilShown = () => until(() => painted('kmp-current').length > 0 && isSeen(painted('kmp-current')[0]));

/** Takes so long that the finder pauses its reading at the next chance. */
function outlastSlice() {
  for (const end = performance.now() + 40; performance.now() < end; );
}

/** Takes the errors that the finder reports, which would otherwise fail the test. */
function takeErrors() {
  const errors = [];
  window.reportError = (error) => errors.push(`${error.name}: ${error.message}`);
  return errors;
}

Object.assign(window, { searchableList, mountList, owlRows, matchesOf, untilShown, outlastSlice, takeErrors, seeded });
