import { compile, compileSet } from 'kmp-wasm';

export const found: number = compile('a').count('a');

export const excepting = compileSet(['ass'], { exceptions: new Set(['class']) });
// @ts-expect-error A string is one needle, and no list of them.
compileSet(['ass'], { exceptions: 'class' });
