import 'kmp-wasm/find-bar';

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
document.addEventListener('keydown', (event) => {
  if (event.key !== '/' || event.target === bar) return;
  event.preventDefault();
  bar.focus();
});
