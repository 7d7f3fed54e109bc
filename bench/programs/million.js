// Compiles a list of names once, in a new process, so that the peak of its memory can be read.

import { readFileSync } from 'node:fs';
import { compileSet } from 'kmp-wasm';

const [path, kind] = process.argv.slice(2);
const names = readFileSync(path, 'latin1').split('\n');
const name = names.at(-1);
gc();
const rssBefore = process.memoryUsage.rss();
const started = performance.now();
const isFound = kind === 'Set' ? new Set(names).has(name) : compileSet(names).includes(`I met ${name} there.`);
const ms = performance.now() - started;
if (!isFound) throw new Error(`${kind} did not find ${name}`);
console.log(JSON.stringify({ ms, addedMiB: (process.resourceUsage().maxRSS * 1024 - rssBefore) / 2 ** 20 }));
