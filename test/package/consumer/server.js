import { countFile } from 'kmp-wasm/node';
import { probe } from './probe.js';

console.log(await probe(), await countFile('large.txt', 'cat'), await countFile('large.txt', 'cat', { threads: 2 }));
