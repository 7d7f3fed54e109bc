import { createFinder } from 'kmp-wasm/dom';
import 'kmp-wasm/find-bar';
import { probe } from './probe.js';

async function report() {
  const worker = new Worker(new URL('./worker.js', import.meta.url), { type: 'module' });
  const inWorker = await new Promise((resolve) => {
    worker.onmessage = ({ data }) => resolve(data);
    worker.onerror = ({ message }) => resolve(message);
  });
  const finder = createFinder();
  const found = await finder.find('creme');
  const colour = getComputedStyle(finder.next().startContainer.parentNode, '::highlight(kmp)').backgroundColor;
  return [await probe(), inWorker, found, colour, customElements.get('kmp-find-bar') !== undefined];
}

report()
  .catch(String)
  .then((result) => fetch('/result', { method: 'POST', body: JSON.stringify(result) }));
