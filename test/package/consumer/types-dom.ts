import { createFinder } from 'kmp-wasm/dom';
import 'kmp-wasm/find-bar';

export const range: Range | null = createFinder(document.body).next();
