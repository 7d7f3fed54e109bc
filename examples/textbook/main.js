import { trace } from 'kmp-wasm/textbook';
import { ALGORITHMS, shown } from './shifts.js';

const PLAY_INTERVAL_MS = 650;

const byId = (id) => document.getElementById(id);
let traces;
/** How many comparisons have been shown. */
let done = 0;
let player;

function element(tag, className, ...children) {
  const made = Object.assign(document.createElement(tag), { className });
  made.append(...children);
  return made;
}

function chosen() {
  const name = byId('algorithm').value;
  return { name, text: byId('text').value, pattern: byId('pattern').value, ...traces[name] };
}

function drawStage({ text, pattern, steps }, step) {
  const startOf = ({ textIndex, patternIndex }) => textIndex - patternIndex;
  const start = step ? startOf(step) : 0;
  const here = steps.slice(0, done).filter((earlier) => startOf(earlier) === start);
  const cells = (string, key) =>
    string.split('').map((unit, index) => {
      const compared = here.find((earlier) => earlier[key] === index);
      const outcome = compared ? (compared.equal ? 'equal' : 'unequal') : '';
      return element('span', compared && compared === step ? `${outcome} compared` : outcome, shown(unit));
    });
  byId('index-row').replaceChildren(...text.split('').map((_, index) => element('span', '', index)));
  byId('text-row').replaceChildren(...cells(text, 'textIndex'));
  byId('pattern-row').replaceChildren(...cells(pattern, 'patternIndex'));
  byId('pattern-row').style.setProperty('--start', start);
  const stage = byId('stage');
  const cellWidth = byId('text-row').firstChild?.offsetWidth ?? 0;
  stage.scrollLeft = (step?.textIndex ?? 0) * cellWidth - stage.clientWidth / 2;
}

function drawTable({ rows, used }) {
  const drawRow = ([heading, ...values]) =>
    element(
      'tr',
      '',
      element('th', '', heading),
      ...values.map((value, column) => element('td', column === used ? 'used' : '', value)),
    );
  return element('table', '', ...rows.map(drawRow));
}

function describe({ text, pattern, steps, index }, step, reason) {
  const ending = index < 0 ? 'The pattern is not in the text.' : `The pattern is found at ${index}.`;
  if (!step) return steps.length > 0 ? 'Press Step to make the first comparison.' : ending;
  const pair = `text[${step.textIndex}] “${shown(text[step.textIndex])}” ${step.equal ? '=' : '≠'} pattern[${step.patternIndex}] “${shown(pattern[step.patternIndex])}”.`;
  return [pair, reason, done === steps.length && ending].filter(Boolean).join(' ');
}

function draw() {
  const run = chosen();
  const step = run.steps[done - 1];
  const { tables, reason } = ALGORITHMS[run.name].explain(
    run.text,
    run.pattern,
    step?.equal === false ? step : undefined,
  );
  if (done === run.steps.length) pause();
  drawStage(run, step);
  byId('tables').replaceChildren(...tables.map(drawTable));
  byId('explanation').textContent = describe(run, step, reason);
  byId('progress').textContent = `${done} of ${run.steps.length}`;
  byId('back').disabled = done === 0;
  byId('step').disabled = done === run.steps.length;
  byId('counts').replaceChildren(
    ...Object.entries(ALGORITHMS).map(([name, { label }]) =>
      element('div', name === run.name ? 'chosen' : '', element('strong', '', traces[name].steps.length), label),
    ),
  );
}

function goTo(step) {
  done = Math.max(0, Math.min(step, chosen().steps.length));
  draw();
}

function pause() {
  clearInterval(player);
  player = undefined;
  byId('play').textContent = 'Play';
}

function play() {
  player = setInterval(() => goTo(done + 1), PLAY_INTERVAL_MS);
  byId('play').textContent = 'Pause';
  goTo(done === chosen().steps.length ? 1 : done + 1);
}

function restart() {
  pause();
  traces = Object.fromEntries(
    Object.keys(ALGORITHMS).map((name) => [name, trace(name, byId('text').value, byId('pattern').value)]),
  );
  goTo(0);
}

byId('algorithm').append(
  ...Object.entries(ALGORITHMS).map(([name, { label }]) => new Option(label, name, false, name === 'kmp')),
);
for (const id of ['text', 'pattern', 'algorithm']) byId(id).addEventListener('input', restart);
byId('restart').addEventListener('click', restart);
byId('play').addEventListener('click', () => (player ? pause() : play()));
for (const [id, change] of [
  ['back', -1],
  ['step', 1],
]) {
  byId(id).addEventListener('click', () => {
    pause();
    goTo(done + change);
  });
}
restart();
