const MAX_LISTED = 100;

function createItem(finder, index) {
  const { before, text, after } = finder.matchAt(index, { context: 28 });
  const button = document.createElement('button');
  button.type = 'button';
  button.ariaCurrent = `${index === finder.index}`;
  // `append` takes the page's text as text, whatever it holds.
  button.append(before, Object.assign(document.createElement('mark'), { textContent: text }), after);
  button.addEventListener('click', () => finder.goTo(index));
  const item = document.createElement('li');
  item.append(button);
  return item;
}

/** Lists the hundred matches among which the current one is. */
export function showResults(panel, finder) {
  const count = finder?.count ?? 0;
  const first = Math.floor(Math.max(0, finder?.index ?? 0) / MAX_LISTED) * MAX_LISTED;
  const length = Math.min(MAX_LISTED, count - first);
  const list = panel.querySelector('ol');
  const hadFocus = list.contains(document.activeElement);
  list.replaceChildren(...Array.from({ length }, (_, offset) => createItem(finder, first + offset)));
  panel.querySelector('p').textContent = length < count ? `${first + 1} to ${first + length} of ${count}` : '';
  panel.hidden = count === 0;
  const current = list.querySelector('[aria-current=true]');
  current?.scrollIntoView({ block: 'nearest' });
  if (hadFocus) current?.focus();
}
