import { current } from '../builds.js';
import { corpora, repeatTo, vocabularyOf } from '../corpora.js';
import { gigaPerSecond, race } from '../measure.js';
import { draw } from '../random.js';
import { summarize } from '../report.js';

export const title = 'Escape sequences';
export const note =
  'Counting one word with `skipAnsi` in 8 MiB, in GB/s of UTF-8. The text is cut into lines of about 80 characters. A coloured line has four ' +
  'sequences, and the peer removes them with a RegExp and then counts with the same folding. On text without any, the peer is that folding alone.';

const { compile, createFolding } = current;
// biome-ignore lint/suspicious/noControlCharactersInRegex: this is what people write to remove colours
const COLOUR_CODE = /\x1b\[[0-9;]*m/g;

function linesOf(text) {
  return text.replace(/\s+/g, ' ').match(/.{1,60}\S{0,20}/gu);
}

const coloured = (line, index) => `\x1b[2m12:00:${10 + (index % 50)}\x1b[0m \x1b[1;3${index % 8}mINFO\x1b[0m ${line}\n`;

export async function run(files) {
  const rows = [];
  for (const { name, sample } of corpora(files, ['English', 'source', 'Russian'])) {
    const [needle] = draw(vocabularyOf(sample.toString(), 5), 1);
    const [usual, skipping] = [false, true].map((skipAnsi) =>
      compile(needle, { folding: createFolding({ skipAnsi }) }),
    );
    const log = linesOf(sample.toString()).map(coloured).join('');
    for (const [colours, source] of Object.entries({ four: log, none: log.replace(COLOUR_CODE, '') })) {
      const bytes = repeatTo(Buffer.from(source), 8 << 20);
      for (const [kind, text] of Object.entries({ bytes, string: bytes.toString() })) {
        const times = await race(`${name}, ${colours}, ${kind}`, {
          peer: () => usual.count(colours === 'none' ? text : text.toString().replace(COLOUR_CODE, '')),
          ours: () => skipping.count(text),
        });
        const speed = (who) => gigaPerSecond(bytes.length, times[who]);
        rows.push({ text: name, sequences: colours, kind, peer: speed('peer'), 'kmp-wasm': speed('ours'), times });
      }
    }
  }
  const ratiosOf = (colours) =>
    rows.filter((row) => row.sequences === colours).map(({ times }) => times.ratio('ours', 'peer'));
  return {
    rows,
    summary: [
      ...summarize('`skipAnsi` on a coloured log vs removing the codes first', ratiosOf('four')),
      ...summarize('`skipAnsi` on text without codes vs the same folding without it', ratiosOf('none')),
    ],
  };
}
