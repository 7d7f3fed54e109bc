import { join } from 'node:path';
import { baseline, current, ours } from '../builds.js';
import { corpora } from '../corpora.js';
import { countByIndexOf, race } from '../measure.js';
import { hasRipgrep } from '../peers.js';
import { printing } from '../printing.js';
import { draw } from '../random.js';
import { summarize } from '../report.js';
import { withFileOf } from '../temporary-file.js';

export const title = 'The command prints lines';
export const note =
  'Milliseconds for a whole process to search a cached file of 1 GiB and write to a file. The needles are the least and the ' +
  'most frequent of 40 words of six letters or more. ripgrep gets `-F -n` against `--lines -n`, and a clipped `-F --vimgrep` against the usual output.';

const MODES = {
  'the usual output': {
    ours: [],
    ripgrep: ['--vimgrep', '--no-filename', '--max-columns=200', '--max-columns-preview'],
  },
  '`--lines -n`': { ours: ['--lines', '-n'], ripgrep: ['-n'] },
};

async function measure(path, label, word, flags) {
  const ripgrep = printing(`${path}.rg`, 'rg', ['-F', ...flags.ripgrep, word, path]);
  const own = ({ folder }) =>
    printing(`${path}.ours`, process.execPath, [join(folder, 'dist/cli/main.js'), ...flags.ours, word, path]);
  const times = await race(label, { ripgrep: hasRipgrep && ripgrep.run, ours: ours((build) => own(build).run) }, 3);
  const lines = own(current).lineCount();
  if (hasRipgrep && !baseline && ripgrep.lineCount() !== lines)
    throw new Error(`${label}: ripgrep printed other lines`);
  return { lines, ripgrep: times.ripgrep, 'kmp-wasm': times.ours, times };
}

export async function run(files) {
  const rows = [];
  for (const { name, sample, bytes } of corpora(files, ['source', 'Russian'])) {
    const words = draw(sample.toString().match(/\p{L}{6,}/gu), 40).sort(
      (left, right) => countByIndexOf(sample, left) - countByIndexOf(sample, right),
    );
    await withFileOf(bytes, 2 ** 30, async (path) => {
      for (const [needle, word] of Object.entries({ rare: words[0], common: words.at(-1) }))
        for (const [mode, flags] of Object.entries(MODES))
          rows.push({ text: name, needle, mode, ...(await measure(path, `${name}, ${needle}, ${mode}`, word, flags)) });
    });
  }
  const ratiosOf = (mode) => rows.filter((row) => row.mode === mode).map(({ times }) => times.ratio('ours', 'ripgrep'));
  return {
    rows,
    summary: Object.keys(MODES).flatMap((mode) => summarize(`The command with ${mode} vs ripgrep`, ratiosOf(mode))),
  };
}
