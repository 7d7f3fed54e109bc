import { current, ours } from '../builds.js';
import { englishText } from '../corpora.js';
import { race } from '../measure.js';
import { seeded } from '../random.js';
import { summarize } from '../report.js';

export const title = 'Small calls';
export const note =
  'Nanoseconds a call, on 256 different excerpts of English. `Buffer#indexOf` is given its needle as a Buffer.';

const CALLS = 100_000;

/** Each contender gets a loop of its own, as it would in a program; a shared one would blur their call sites. */
function looping(body, scope) {
  const loop = `let sum = 0; for (let call = 0; call < ${CALLS}; call++) { ${body} } return sum;`;
  return new Function(...Object.keys(scope), `return () => { ${loop} };`)(...Object.values(scope));
}

/** `scopeOf` is given a build, and returns the variables that the loops' bodies use. */
async function compare(label, { host, compiled, oneOff }, scopeOf) {
  const onBuilds = (body) => ours((build) => looping(body, { indexOf: build.indexOf, ...scopeOf(build) }));
  const times = await race(label, {
    host: looping(host, scopeOf(current)),
    compiled: onBuilds(compiled),
    oneOff: onBuilds(oneOff),
  });
  const perCall = (key) => (times[key] * 1e6) / CALLS;
  return {
    case: label,
    'Buffer#indexOf': perCall('host'),
    compiled: perCall('compiled'),
    'one-off': perCall('oneOff'),
    times,
  };
}

export async function run() {
  const text = englishText();
  const below = seeded(4);
  const excerpts = (size, count = 256) =>
    Array.from({ length: count }, () => {
      const at = below(text.length - size);
      return Buffer.from(text.subarray(at, at + size));
    });
  const scopeOf = (word, haystacks) => (build) => ({
    needle: Buffer.from(word),
    matcher: build.compile(word),
    ...haystacks,
  });
  const rows = [];

  for (const size of [32, 256, 4096]) {
    for (const word of ['the', 'transaction', 'Quixote']) {
      const bodies = {
        host: 'sum += texts[call & 255].indexOf(needle);',
        compiled: 'sum += matcher.indexOf(texts[call & 255]);',
        oneOff: 'sum += indexOf(texts[call & 255], needle);',
      };
      rows.push(await compare(`"${word}" in ${size} B`, bodies, scopeOf(word, { texts: excerpts(size) })));
    }
  }
  for (const word of [' ', 'the', '\n', 'interface']) {
    const bodies = {
      host: 'sum = text.indexOf(needle, sum) + 1;',
      compiled: 'sum = matcher.indexOf(text, sum) + 1;',
      oneOff: 'sum = indexOf(text, needle, sum) + 1;',
    };
    rows.push(await compare(`a loop over each ${JSON.stringify(word)}`, bodies, scopeOf(word, { text })));
  }
  const needles = excerpts(8, 1000);
  const bodies = {
    host: 'sum += texts[call & 255].indexOf(needles[call % 1000]);',
    compiled: 'sum += matchers[call % 1000].indexOf(texts[call & 255]);',
    oneOff: 'sum += indexOf(texts[call & 255], needles[call % 1000]);',
  };
  const texts = excerpts(256);
  const manyNeedles = (build) => ({ needles, matchers: needles.map((needle) => build.compile(needle)), texts });
  rows.push(await compare('1,000 needles in turn, in 256 B', bodies, manyNeedles));

  return {
    rows,
    summary: [
      ...summarize(
        'Small calls, compiled, vs `Buffer#indexOf`',
        rows.map(({ times }) => times.ratio('compiled', 'host')),
      ),
      ...summarize(
        'Small calls, one-off, vs `Buffer#indexOf`',
        rows.map(({ times }) => times.ratio('oneOff', 'host')),
      ),
    ],
  };
}
