// The command: reads its arguments, searches each file in turn, and sets the exit status.

import { version } from '../../package.json';
import { hasContext, parseCommand, type SearchCommand, UsageError } from './arguments';
import { searchOneFile } from './file-search';
import { HELP } from './help';
import { encodingOf } from './input/encodings';
import { Hints } from './input/hint';
import { readNeedles } from './input/needles';
import { describeFailure } from './output/escape';
import { formatTables } from './output/table';
import { Terminal } from './output/terminal';

const MATCHED = 0;
const NOT_MATCHED = 1;
const FAILED = 2;

const terminal: Terminal = new Terminal((error) => {
  // The reader has all that it wants, as with `| head`.
  if (error.code === 'EPIPE') process.exit(MATCHED);
  terminal.warn(`standard output: ${describeFailure(error)}`);
  process.exit(FAILED);
});

async function searchFiles(command: SearchCommand): Promise<number> {
  const encoding = command.encodingLabel === undefined ? undefined : await encodingOf(command.encodingLabel);
  const needles = await readNeedles(command, encoding === 'none' ? undefined : encoding);
  const hints = new Hints({
    needles: needles.labels,
    ignoreCase: command.ignoreCase,
    fold: command.fold || command.skipAnsi,
  });
  const gaps = hasContext(command) ? { hasLines: false } : undefined;
  let status = NOT_MATCHED;
  for (const path of command.paths) {
    const name = path === '-' ? '(standard input)' : path;
    try {
      if (!(await searchOneFile({ command, needles, encoding, hints, terminal, gaps }, path, name))) continue;
      // As with grep, the first match answers -q, whatever went wrong before it.
      if (command.mode === 'quiet' || status === NOT_MATCHED) status = MATCHED;
      if (command.mode === 'quiet') break;
    } catch (error) {
      terminal.warn(`${name}: ${describeFailure(error)}`);
      status = FAILED;
    }
  }
  const [suspect] = needles.suspects;
  if (suspect !== undefined && status !== FAILED && command.mode !== 'quiet' && command.options.limit > 0)
    terminal.warn(`"${needles.labels[suspect]}" never matched; it ends in a space, which counts as part of the needle`);
  terminal.clearProgress();
  return status;
}

async function main(): Promise<number> {
  try {
    const command = parseCommand(process.argv.slice(2));
    if (command.kind === 'search') return await searchFiles(command);
    if (command.kind === 'table') await terminal.write(formatTables(command.pattern, command.base));
    else await terminal.write(command.kind === 'help' ? HELP : `${version}\n`);
    return MATCHED;
  } catch (error) {
    terminal.warn(describeFailure(error) + (error instanceof UsageError ? ' (see kmp-wasm --help)' : ''));
    return FAILED;
  }
}

// Node's own status for this is 1, which would tell a script that nothing matched.
process.on('uncaughtException', (error) => {
  terminal.warn(error?.stack ?? String(error));
  process.exit(FAILED);
});
// Should the event loop run dry before the search has ended, that must not look like success.
process.exitCode = FAILED;
void main().then((status) => {
  process.exitCode = status;
});
