import { compile } from 'kmp-wasm';

export const found: number = compile('a').count('a');
