import 'kmp-wasm/find-bar';
import { createFinder } from 'kmp-wasm/dom';
import { showResults } from './results.js';

const TEAS = ['Green tea', 'Oolong', 'White tea', 'Black tea', 'Pu’er', 'Maté', 'Rooibos'];
const TASTES = ['grassy', 'smoky', 'malty', 'floral', 'nutty'];
const WITH = ['crème brûlée', 'toast', 'rice cakes', 'almonds', 'nothing at all', 'an apple tart'];

const notes = Array.from({ length: 2000 }, (_, index) => {
  const pick = (choices) => choices[index % choices.length];
  const note = document.createElement('li');
  note.textContent = `${pick(TEAS)}, steeped for ${2 + (index % 4)} minutes, was ${pick(TASTES)} and went well with ${pick(WITH)}.`;
  return note;
});
document.getElementById('notes').append(...notes);

const bar = document.querySelector('kmp-find-bar');
bar.addEventListener('change', () => showResults(document.getElementById('results'), bar.finder));
document.getElementById('find').addEventListener('click', () => bar.open());

// A second finder, with a name of its own, gives each tea a colour.
const teas = createFinder(document.getElementById('guide'), { name: 'tea', frames: true, fields: true });
document.getElementById('teas').addEventListener('click', ({ currentTarget: button }) => {
  const isOn = button.ariaPressed !== 'true';
  button.ariaPressed = `${isOn}`;
  teas.find(isOn ? TEAS : [], { termHighlights: true });
});
