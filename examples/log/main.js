import { searchableList } from 'kmp-wasm/dom';
import 'kmp-wasm/find-bar';
import { logLine } from './log-line.js';
import { capacityOf, mountLog } from './virtual-log.js';

const box = document.querySelector('#log');
const filter = document.querySelector('#filter');
// Some room is left for the log to grow.
const capacity = capacityOf(box);
const lines = Array.from({ length: Math.min(500_000, capacity - 10_000) }, (_, number) => logLine(number));
let shown = [];
const log = mountLog(box, () => shown);

// This is all that the find bar needs in order to see every line.
const list = searchableList(box, {
  count: () => shown.length,
  text: (row) => shown[row],
  // No two lines are alike, so the current match can stay with its line through the filter.
  key: (row) => shown[row],
  reveal: (row) => log.virtualizer.scrollToIndex(row),
});

const passesFilter = (line) => line.includes(filter.value);

function showChange(from) {
  log.refresh();
  list.changed(from);
  document.querySelector('output').textContent = shown.length.toLocaleString('en');
}

function addLine() {
  if (lines.length >= capacity) return;
  const line = logLine(lines.length);
  lines.push(line);
  if (passesFilter(line)) showChange(shown.push(line) - 1);
}

function applyFilter() {
  shown = lines.filter(passesFilter);
  showChange(0);
}

filter.addEventListener('input', applyFilter);

let timer;
document.querySelector('#grow').addEventListener('change', ({ target }) => {
  clearInterval(timer);
  if (target.checked) timer = setInterval(addLine, 100);
});
document.querySelector('#find').addEventListener('click', () => document.querySelector('kmp-find-bar').open());
applyFilter();
