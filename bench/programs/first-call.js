// One search in a new process, for the `startup` suite. It imports nothing else, since the package may share its cost.

const [how, folder, path, needle] = process.argv.slice(2);
const now = () => Number(process.hrtime.bigint()) / 1e6;

function countByIndexOf(bytes) {
  let count = 0;
  for (let at = bytes.indexOf(needle); at >= 0; at = bytes.indexOf(needle, at + needle.length)) count++;
  return count;
}

const { openSync, readFileSync, readSync } = process.getBuiltinModule('node:fs');
const bytes = how === 'count' || how === 'indexOf' ? readFileSync(path) : undefined;
// The first read of newly filled memory is slow for any code.
bytes?.indexOf(0xff);

const started = now();
const library = folder && (await import(`${folder}/dist/${how === 'count' || how === 'short' ? 'index' : 'node'}.js`));
const imported = now();
const searches = {
  indexOf: () => countByIndexOf(bytes),
  count: () => library.count(bytes, needle),
  short: () => library.indexOf('the quick brown fox', needle),
  countFile: () => library.countFile(path, needle),
  countFileAlone: () => library.countFile(path, needle, { threads: 1 }),
  read: () => {
    const [fd, buffer] = [openSync(path), Buffer.allocUnsafe(256 * 1024)];
    while (readSync(fd, buffer) > 0);
  },
};
const answer = await searches[how]();
const ended = now();
await searches[how]();
console.log(
  JSON.stringify({ answer, milliseconds: ended - started, importing: imported - started, again: now() - ended }),
);
