const started = performance.now();
const { indexOf } = await import('kmp-wasm');
const index = indexOf(Buffer.from('a cat'), 'cat');
const elapsed = performance.now() - started;
if (index !== 2) throw new Error(`wrong index ${index}`);
console.log(elapsed);
