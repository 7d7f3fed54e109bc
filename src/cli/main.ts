#!/usr/bin/env node
import { fstatSync } from 'node:fs';
import { version } from '../../package.json';
import { type Input, openInput, StreamInput } from '../io';
import { parseCommand, type SearchCommand, UsageError } from './arguments';
import { FileSearch } from './file-search';
import { HELP } from './help';
import { encodingOf } from './input/encodings';
import { readNeedles } from './input/needles';
import { describeFailure } from './output/escape';
import { formatTables } from './output/table';
import { Terminal } from './output/terminal';

const MATCHED = 0;
const NOT_MATCHED = 1;
const FAILED = 2;

const terminal = new Terminal();

function standardInput(stop: AbortSignal): Input {
  // Node presents a directory as empty input.
  if (fstatSync(0).isDirectory()) throw new Error('is a directory');
  const { stdin } = process;
  return new StreamInput(stdin.destroyed ? (async function* () {})() : stdin, stop, async () => {
    stdin.destroy();
  });
}

async function searchFiles(command: SearchCommand): Promise<number> {
  const encoding = command.encodingLabel === undefined ? undefined : await encodingOf(command.encodingLabel);
  const needles = await readNeedles(command, encoding);
  const run = { command, needles, encoding, terminal, stop: new AbortController().signal };
  let status = NOT_MATCHED;
  for (const path of command.paths) {
    const name = path === '-' ? '(standard input)' : path;
    let input: Input | undefined;
    try {
      input = path === '-' ? standardInput(run.stop) : await openInput(path, run.stop);
      if ((await new FileSearch(run, name, input).search()) && status === NOT_MATCHED) status = MATCHED;
    } catch (error) {
      terminal.warn(`${name}: ${describeFailure(error)}`);
      status = FAILED;
    } finally {
      await input?.close();
    }
  }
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

process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  // The reader has all that it wants, as with `| head`.
  if (error.code === 'EPIPE') process.exit(MATCHED);
  terminal.warn(`standard output: ${describeFailure(error)}`);
  process.exit(FAILED);
});
process.exitCode = await main();
