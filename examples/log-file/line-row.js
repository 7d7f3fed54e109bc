// Draws one line. The file's text goes into the page only as text nodes.
import { mayBeCut } from './query.js';

/** How many characters of a line are shown at first, and each time that it is opened further. */
const ROOMS = [500, 100_000, Infinity];
const CHARACTERS_BEFORE_MATCH = 40;
/** At most one mark is drawn for this many characters of room. */
const CHARACTERS_PER_MARK = 10;
const MAX_MARKS = 2000;
// biome-ignore lint/suspicious/noControlCharactersInRegex: a terminal's escape sequences, which skipAnsi looks past
const ESCAPES = /\x1b(?:\[[0-?]*[ -/]*[@-~]|\][^\x07\x1b]*(?:\x07|\x1b\\)|(?![[\]])[ -/]*[0-~])/g;

function element(name, text, properties) {
  return Object.assign(document.createElement(name), { textContent: text }, properties);
}

/** Moves a cut that would fall between the halves of a character. */
const whole = (text, at) => (text.codePointAt(at - 1) > 0xffff ? at - 1 : at);

function drawText(content, text, marked, step) {
  const room = ROOMS[step];
  const [first] = text.length > room ? marked.matches(text, { limit: 1 }) : [];
  const from = first?.end > room ? whole(text, Math.max(0, first.start - CHARACTERS_BEFORE_MATCH)) : 0;
  const to = whole(text, Math.min(text.length, from + room));
  const shown = `${from > 0 ? '…' : ''}${text.slice(from, to)}${to < text.length ? '…' : ''}`;
  content.replaceChildren();
  let drawn = 0;
  for (const { start, end } of marked.matches(shown, { limit: Math.min(MAX_MARKS, room / CHARACTERS_PER_MARK) })) {
    content.append(shown.slice(drawn, start), element('mark', shown.slice(start, end)));
    drawn = end;
  }
  content.append(shown.slice(drawn));
}

function noteOn({ start, end, text, isCut }, query) {
  const size = `${((end - start) / 2 ** 20).toFixed(1)} MiB`;
  const cut = isCut ? `This line of ${size} is cut, and its match may lie in the rest. ` : '';
  return cut + (query.options.lineFilter && mayBeCut(text) ? 'It is too long to be checked for every word.' : '');
}

export function createRow(line, query) {
  // Rotation can leave megabytes of zeros in a log.
  const text = line.text
    .replace(ESCAPES, '')
    .replace(/\0{8,}/g, (zeros) => `[${zeros.length.toLocaleString('en')} zero bytes]`);
  const content = element('span', '', { className: 'text' });
  const row = element('li', '', { className: line.isContext ? 'context' : 'match' });
  row.dataset.number = line.number;
  row.append(content);
  let step = 0;
  drawText(content, text, query.marked, step);
  if (text.length > ROOMS[0]) {
    const toggle = element('button', 'Open', { type: 'button' });
    toggle.addEventListener('click', () => {
      step = text.length > ROOMS[step] ? step + 1 : 0;
      drawText(content, text, query.marked, step);
      toggle.textContent = step === 0 ? 'Open' : text.length > ROOMS[step] ? 'Open all' : 'Close';
      if (step === 0) toggle.scrollIntoView({ block: 'nearest' });
    });
    row.append(toggle);
  }
  const note = noteOn(line, query);
  if (note) row.append(element('small', note));
  return row;
}
