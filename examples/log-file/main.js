import { compileSet } from 'kmp-wasm';
import { searchLines } from 'kmp-wasm/stream';

/** The page draws this many matching lines, each in this many characters and with this many marks, at most. */
const MAX_LINES = 200;
const MAX_CHARACTERS = 500;
const MAX_MARKS = 20;
/** This bounds the memory that a file without line breaks can take. */
const MAX_LINE_BYTES = 4 << 20;

const [picker, words, context, fromEnd, status, list] = ['file', 'words', 'context', 'from-end', 'status', 'lines'].map(
  (id) => document.getElementById(id),
);
const progress = document.querySelector('progress');
let running;

/** The file's text goes into the page only as text nodes. */
function drawLine({ number, text, isContext }, terms) {
  const [first] = terms.matches(text);
  const from = first?.end > MAX_CHARACTERS ? Math.max(0, first.start - 40) : 0;
  const shown = `${from > 0 ? '…' : ''}${text.slice(from, from + MAX_CHARACTERS)}${text.length > from + MAX_CHARACTERS ? '…' : ''}`;
  const content = document.createElement('span');
  let drawn = 0;
  for (const { start, end } of terms.matches(shown, { limit: MAX_MARKS })) {
    const mark = document.createElement('mark');
    mark.append(shown.slice(start, end));
    content.append(shown.slice(drawn, start), mark);
    drawn = end;
  }
  content.append(shown.slice(drawn));
  const row = document.createElement('li');
  row.dataset.number = number;
  row.classList.toggle('context', isContext);
  row.classList.toggle('after-gap', Math.abs(number - list.lastChild?.dataset.number) > 1);
  row.append(content);
  list.append(row);
}

/** Returns what to tell the reader. */
async function search(file, terms, signal) {
  const around = Number(context.value);
  const batches = searchLines(file, terms, {
    linesBefore: around,
    linesAfter: around,
    fromEnd: fromEnd.checked,
    // One more than is drawn shows whether there are more.
    limit: MAX_LINES + 1,
    maxLength: MAX_LINE_BYTES,
    signal,
    onProgress(done, total) {
      const share = Math.floor((100 * done) / total) / 100 || 0;
      if (share !== progress.value) progress.value = share;
    },
  });
  let count = 0;
  for await (const lines of batches) {
    for (const line of lines) {
      if (!line.isContext && ++count > MAX_LINES)
        return `Showing only the ${fromEnd.checked ? 'last' : 'first'} ${MAX_LINES} matching lines.`;
      drawLine(line, terms);
    }
  }
  return `${count} matching ${count === 1 ? 'line' : 'lines'}.`;
}

async function restart() {
  running?.abort();
  running = new AbortController();
  const { signal } = running;
  const [file] = picker.files;
  const needles = words.value.match(/\S+/g);
  list.replaceChildren();
  progress.value = 0;
  status.textContent = !file ? 'Pick a file.' : needles ? 'Searching…' : 'Type some words.';
  if (!file || !needles) return;
  const outcome = await search(file, compileSet(needles, { ignoreCase: true }), signal).catch(
    (error) => `The search stopped: ${error.message}`,
  );
  if (signal.aborted) return;
  status.textContent = outcome;
  progress.value = 1;
}

addEventListener('input', restart);
addEventListener('submit', (event) => event.preventDefault());
addEventListener('dragover', (event) => event.preventDefault());
addEventListener('drop', (event) => {
  if (event.dataTransfer.files.length === 0) return;
  event.preventDefault();
  picker.files = event.dataTransfer.files;
  restart();
});
