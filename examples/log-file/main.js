// Takes the reader's files, and searches them afresh whenever a control changes.
import { describeCount, LogSection } from './log-section.js';
import { parseQuery } from './query.js';

const [picker, words, needs, context, fromEnd, status] = [
  'file',
  'words',
  'needs',
  'context',
  'from-end',
  'status',
].map((id) => document.getElementById(id));
const progress = document.querySelector('progress');
let sections = [];
let picked;
let running;

function onProgress(done, total) {
  const share = Math.floor((100 * done) / total) / 100 || 0;
  if (share !== progress.value) progress.value = share;
}

function summarize() {
  const count = describeCount(sections.reduce((sum, { total = 0 }) => sum + total, 0));
  const failed = sections.filter((section) => section.hasProblem).length;
  if (failed === sections.length) return 'The search could not be finished.';
  const where =
    sections.length > 1 ? ` in ${sections.length - failed} ${sections.length - failed > 1 ? 'files' : 'file'}` : '';
  const unfinished = failed > 0 ? ` The search of ${failed} more could not be finished.` : '';
  const doubt = sections.some((section) => section.isMisread)
    ? ' Some may be missed until you choose an encoding.'
    : '';
  return `${count}${where}.${unfinished}${doubt}`;
}

/** Returns what to tell the reader. Every file shows its first lines before any is counted to its end. */
async function search(signal) {
  const query = parseQuery(words.value, needs.value === 'all');
  if (sections.length === 0) return 'Pick a file.';
  if (!query) return 'Type some words.';
  status.textContent = 'Searching…';
  const settings = { query, around: Number(context.value), fromEnd: fromEnd.checked, signal, onProgress };
  for (const section of sections) section.reset(settings);
  for (const section of sections) if (!signal.aborted) await section.showPage();
  for (const section of sections) if (!signal.aborted) await section.count();
  await Promise.all(sections.map((section) => section.checked));
  return summarize();
}

async function restart() {
  running?.abort();
  running = new AbortController();
  const { signal } = running;
  for (const section of sections) section.reset();
  progress.value = 0;
  const outcome = await search(signal).catch((error) => `These words cannot be searched for: ${error.message}`);
  if (signal.aborted) return;
  status.textContent = outcome;
  if (progress.value > 0) progress.value = 1;
}

function take(files) {
  picked?.abort();
  picked = new AbortController();
  sections = Array.from(files, (file) => new LogSection(file, picked.signal));
  document.getElementById('logs').replaceChildren(...sections.map((section) => section.element));
  // Picking the file that the control holds already would be no change, even if that file has grown.
  picker.value = '';
  restart();
}

picker.addEventListener('change', () => picker.files.length > 0 && take(picker.files));
addEventListener('input', ({ target }) => target === picker || restart());
addEventListener('submit', (event) => event.preventDefault());
addEventListener('dragover', (event) => event.preventDefault());
addEventListener('drop', (event) => {
  if (event.dataTransfer.files.length === 0) return;
  event.preventDefault();
  take(event.dataTransfer.files);
});
