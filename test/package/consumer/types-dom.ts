import { compileSet } from 'kmp-wasm';
import { createFinder, type Root } from 'kmp-wasm/dom';
import 'kmp-wasm/find-bar';

const root: Root = document.body;
export const range: Range | null = createFinder(root).next();

export const download: Blob = new Blob([
  compileSet(['a']).replaceAll(new Uint8Array(1), 'x'),
  compileSet(['a']).replacer('x').push(new Uint8Array(1)),
]);
