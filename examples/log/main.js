import { searchableList } from 'kmp-wasm/dom';
import 'kmp-wasm/find-bar';
import { logLine } from './log-line.js';
import { capacityOf, mountLog } from './virtual-log.js';

const box = document.querySelector('#log');
// Some room is left for the log to grow.
const capacity = capacityOf(box);
const lines = Array.from({ length: Math.min(500_000, capacity - 10_000) }, (_, number) => logLine(number));
const log = mountLog(box, lines);

// This is all that the find bar needs in order to see every line.
const list = searchableList(box, {
  count: () => lines.length,
  text: (row) => lines[row],
  reveal: (row) => log.virtualizer.scrollToIndex(row),
});

function showCount() {
  document.querySelector('output').textContent = lines.length.toLocaleString('en');
}

function addLine() {
  const row = lines.length;
  if (row >= capacity) return;
  lines.push(logLine(row));
  log.refresh();
  list.changed(row);
  showCount();
}

let timer;
document.querySelector('#grow').addEventListener('change', ({ target }) => {
  clearInterval(timer);
  if (target.checked) timer = setInterval(addLine, 100);
});
document.querySelector('#find').addEventListener('click', () => document.querySelector('kmp-find-bar').open());
showCount();
