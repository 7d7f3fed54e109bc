const PAGE_SIZE = 100;
const CONTEXT = 28;

function createItem(finder, index) {
  const { before, text, after } = finder.matchAt(index, { context: CONTEXT });
  // Context of the full length has been cut, most likely in a word.
  const lead = before.length < CONTEXT ? before : `…${before.replace(/^\S*\s/, '')}`;
  const rest = after.length < CONTEXT ? after : `${after.replace(/\s\S*$/, '')}…`;
  const button = document.createElement('button');
  button.type = 'button';
  button.ariaCurrent = `${index === finder.index}`;
  // `append` takes the page's text as text, whatever it holds.
  button.append(lead, Object.assign(document.createElement('mark'), { textContent: text }), rest);
  button.addEventListener('click', () => finder.goTo(index));
  const item = document.createElement('li');
  item.append(button);
  return item;
}

/** Lists the hundred matches among which the current one is. */
export function showResults(panel, finder) {
  const count = finder?.count ?? 0;
  const first = Math.floor(Math.max(0, finder?.index ?? 0) / PAGE_SIZE) * PAGE_SIZE;
  const length = Math.min(PAGE_SIZE, count - first);
  const list = panel.querySelector('ol');
  list.replaceChildren(...Array.from({ length }, (_, offset) => createItem(finder, first + offset)));
  panel.querySelector('nav').hidden = length === count;
  panel.querySelector('nav span').textContent = `${first + 1} to ${first + length} of ${count}`;
  panel.querySelector('#earlier').onclick = () => finder.goTo(first > 0 ? first - PAGE_SIZE : count - 1);
  panel.querySelector('#later').onclick = () => finder.goTo(first + length < count ? first + length : 0);
  panel.hidden = count === 0;
  list.querySelector('[aria-current=true]')?.scrollIntoView({ block: 'nearest' });
}
