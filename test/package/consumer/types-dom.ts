import { createFinder, type Root } from 'kmp-wasm/dom';
import 'kmp-wasm/find-bar';

const root: Root = document.body;
export const range: Range | null = createFinder(root).next();
