import { charactersOf, element, hintAt, shown } from './cells.js';
import { explainEntry } from './failure-tables.js';
import { ALGORITHMS, traceAll } from './shifts.js';

const PLAY_INTERVAL_MS = 650;
const [URL_WRITES, URL_PERIOD_MS] = [25, 10_000];
/** Each step draws all the cells again. */
const LIMITS = { text: 2000, pattern: 200 };
const FIELDS = ['text', 'pattern', 'algorithm', 'base'];

const byId = (id) => document.getElementById(id);
/** What the fields say, with the text and the pattern as arrays of characters. */
let input;
let traces;
/** How many comparisons have been shown. */
let done = 0;
/** The heading and place of the entry that the student has chosen, until the next step. */
let chosenEntry;
let player;
let urlTimer;
let recentSteps = 0;

const stepsOf = (name = input.algorithm) => traces[name].steps;
const startOf = ({ textIndex, patternIndex }) => textIndex - patternIndex;

/** A character's number is too wide for a cell, so it goes in small type on two lines. */
function labelOf(character) {
  const sign = shown(character);
  return sign.startsWith('U+') ? element('small', '', 'U+', element('wbr', ''), sign.slice('U+'.length)) : sign;
}

function drawStage(step) {
  const { text, pattern, base } = input;
  const start = step ? startOf(step) : 0;
  const here = stepsOf()
    .slice(0, done)
    .filter((earlier) => startOf(earlier) === start);
  // KMP does not compare again what comes before its first comparison in a place.
  const kept = ALGORITHMS[input.algorithm].keepsPrefix ? (here[0]?.patternIndex ?? 0) : 0;
  const classAt = (place) => {
    const compared = here.find(({ patternIndex }) => patternIndex === place);
    if (!compared) return place >= 0 && place < kept ? 'kept' : '';
    return `${compared.equal ? 'equal' : 'unequal'}${compared === step ? ' compared' : ''}`;
  };
  const cells = (characters, offset) =>
    characters.map((each, index) => element('span', classAt(index - offset), labelOf(each)));
  byId('index-row').replaceChildren(...text.map((_, index) => element('span', '', index + base)));
  byId('text-row').replaceChildren(...cells(text, start));
  byId('pattern-row').replaceChildren(...cells(pattern, 0));
  byId('pattern-row').style.setProperty('--start', start);
  const stage = byId('stage');
  // A browser rounds each cell's width, and over many cells that adds up. So the pattern slides by the width as it is drawn.
  const cellWidth = byId('text-row').getBoundingClientRect().width / Math.max(1, text.length);
  stage.style.setProperty('--drawn-cell', `${cellWidth}px`);
  stage.scrollLeft = ((step?.textIndex ?? 0) + 0.5) * cellWidth - stage.clientWidth / 2;
}

function drawTable({ rows, used, hasReasons }) {
  const [usedHeading, usedPlace] = (hasReasons && chosenEntry) || used || [];
  const drawRow = ([heading, ...values], row) => {
    const drawCell = (value, place) => {
      const cell = element('td', heading === usedHeading && place === usedPlace ? 'used' : '', value);
      if (!hasReasons || row < 2) return cell;
      const button = element('button', '', value);
      button.ariaLabel = `${heading} at place ${place + input.base}: ${value}`;
      button.onclick = () => choose(heading, place);
      cell.replaceChildren(button);
      return cell;
    };
    return element('tr', '', element('th', '', heading), ...values.map(drawCell));
  };
  return element('div', '', element('table', '', ...rows.map(drawRow)));
}

/** Scrolls only the tables, and only sideways, so that the buttons stay under the student's finger. */
function drawTables(tables) {
  const scrolled = Array.from(byId('tables').children, (box) => box.scrollLeft);
  byId('tables').replaceChildren(...tables.map(drawTable));
  for (const [index, box] of [...byId('tables').children].entries()) {
    box.scrollLeft = scrolled[index] ?? 0;
    const used = box.querySelector('.used')?.getBoundingClientRect();
    const [left, right] = [box.querySelector('th').getBoundingClientRect().right, box.getBoundingClientRect().right];
    if (used && (used.left < left || used.right > right)) box.scrollLeft += (used.left + used.right - left - right) / 2;
  }
  const [{ hasReasons, used } = {}] = tables;
  const entry = hasReasons && (chosenEntry ?? used);
  byId('why').replaceChildren(
    ...(entry ? explainEntry(input, ...entry) : [hasReasons ? 'Choose an entry to see why it has its value.' : '']),
  );
}

function choose(heading, place) {
  pause();
  chosenEntry = [heading, place];
  draw();
  byId('tables').querySelector('.used button').focus({ preventScroll: true });
  byId('why').scrollIntoView({ block: 'nearest' });
}

function describe(step, reason) {
  const { text, pattern, base } = input;
  const { steps, index } = traces[input.algorithm];
  const ending = index < 0 ? 'The pattern is not in the text.' : `The pattern is found at ${index + base}.`;
  if (!step) return steps.length > 0 ? 'Press Step to make the first comparison.' : ending;
  const side = (name, characters, place) => `${name}[${place + base}] “${shown(characters[place])}”`;
  const pair = `${side('text', text, step.textIndex)} ${step.equal ? '=' : '≠'} ${side('pattern', pattern, step.patternIndex)}.`;
  const hint = !step.equal && hintAt(text[step.textIndex], pattern[step.patternIndex]);
  return [pair, hint, reason, done === steps.length && ending].filter(Boolean).join(' ');
}

function draw() {
  const steps = stepsOf();
  const step = steps[done - 1];
  const { tables, reason } = ALGORITHMS[input.algorithm].explain(input, step?.equal === false ? step : undefined);
  if (done === steps.length) pause();
  drawStage(step);
  drawTables(tables);
  byId('explanation').textContent = describe(step, reason);
  byId('progress').textContent = `${done} of ${steps.length}`;
  // A button that is `disabled` would drop the keyboard's focus.
  byId('back').ariaDisabled = `${done === 0}`;
  byId('step').ariaDisabled = `${done === steps.length}`;
}

function drawCounts() {
  byId('counted').textContent =
    traces.naive.index < 0 ? 'Comparisons to find that there is no match' : 'Comparisons to the first match';
  byId('counts').replaceChildren(
    ...Object.entries(ALGORITHMS).map(([name, { label }]) =>
      element('div', name === input.algorithm ? 'chosen' : '', element('strong', '', stepsOf(name).length), label),
    ),
  );
  byId('count-note').textContent =
    stepsOf('kmp').length > stepsOf('naive').length
      ? "KMP counts more than brute force here because it reads on to the text's end. Brute force stops once the pattern no longer fits."
      : '';
}

function goTo(step) {
  done = Math.max(0, Math.min(step, stepsOf().length));
  chosenEntry = undefined;
  draw();
  writeUrlSoon();
}

function pause() {
  clearInterval(player);
  player = undefined;
  byId('play').textContent = 'Play';
}

function play() {
  player = setInterval(() => goTo(done + 1), PLAY_INTERVAL_MS);
  byId('play').textContent = 'Pause';
  goTo(done === stepsOf().length ? 1 : done + 1);
}

/** Why the input cannot be shown, if it cannot. */
function obstacle() {
  if (input.pattern.length === 0) return 'Type a pattern to search for.';
  const long = Object.keys(LIMITS).find((name) => input[name].length > LIMITS[name]);
  return (
    long && `The ${long} has ${input[long].length} characters, and this page can draw ${LIMITS[long]}. Shorten it.`
  );
}

function readFields(step) {
  pause();
  const [text, pattern, algorithm, base] = FIELDS.map((id) => byId(id).value);
  input = { text: charactersOf(text), pattern: charactersOf(pattern), algorithm, base: Number(base) };
  const refusal = obstacle();
  const cannotFit = input.pattern.length > input.text.length;
  byId('notice').textContent =
    refusal ?? (cannotFit ? 'The pattern is longer than the text, so it cannot be in it.' : '');
  byId('run').hidden = refusal !== undefined;
  if (refusal) return;
  traces = traceAll(input);
  drawCounts();
  goTo(step);
}

/** The fields and the step are in the fragment, which no server sees or limits in length. */
function writeUrl() {
  const state = new URLSearchParams([...FIELDS.map((id) => [id, byId(id).value]), ['step', done]]);
  history.replaceState(null, '', `#${state}`);
}

/** Browsers limit how often a page may rewrite its address, and a held key makes thirty steps a second. */
function writeUrlSoon() {
  clearTimeout(urlTimer);
  recentSteps++;
  setTimeout(() => recentSteps--, URL_PERIOD_MS);
  if (recentSteps <= URL_WRITES) writeUrl();
  else urlTimer = setTimeout(writeUrl, URL_PERIOD_MS / URL_WRITES);
}

function readUrl() {
  const given = new URLSearchParams(location.hash.slice(1));
  document.querySelector('form').reset();
  for (const id of FIELDS.filter((each) => given.has(each))) {
    const field = byId(id);
    if (!field.options || [...field.options].some(({ value }) => value === given.get(id))) field.value = given.get(id);
  }
  readFields(Number.parseInt(given.get('step'), 10) || 0);
}

byId('algorithm').append(
  ...Object.entries(ALGORITHMS).map(([name, { label }]) => new Option(label, name, name === 'kmp')),
);
addEventListener('input', ({ target }) => {
  readFields(target.id === 'base' ? done : 0);
  writeUrl();
});
addEventListener('submit', (event) => event.preventDefault());
addEventListener('hashchange', readUrl);
addEventListener('pageshow', readUrl);
byId('restart').addEventListener('click', () => readFields(0));
byId('play').addEventListener('click', () => (player ? pause() : play()));
for (const [id, change] of Object.entries({ back: -1, step: 1 })) {
  byId(id).addEventListener('click', () => {
    pause();
    goTo(done + change);
  });
}
readUrl();
