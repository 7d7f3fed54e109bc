const { backend, count } = require('kmp-wasm');
const { countFile } = require('kmp-wasm/node');
const StreamSearch = require('kmp-wasm/streamsearch');

const searcher = new StreamSearch('cat', () => {});
searcher.push('a cat');
countFile('large.txt', 'cat', { threads: 2 }).then((inFile) => {
  console.log(backend(), `${count(Buffer.from('cat cat'), 'cat', { backend: 'wasm' })} ${searcher.matches} ${inFile}`);
});
