// Turns the command line into a Command, or into a UsageError that says what is wrong with it.

import { parseArgs } from 'node:util';
import { type LinesOptions, MAX_CONTEXT_LINES } from '../common/lines';
import { adviceOnGrepFlag } from './help';

/** What is printed. A location is a match's line, column and text. */
export type Mode = 'locations' | 'lines' | 'offsets' | 'count' | 'lineCount' | 'names' | 'quiet';

/** The library's options, with offsets in the file's bytes. */
export interface MatchOptions {
  readonly start: number;
  readonly end: number;
  readonly overlapping: boolean;
  readonly align: number;
  readonly limit: number;
}

export interface SearchCommand {
  readonly kind: 'search';
  readonly needleSources: readonly { readonly isFile: boolean; readonly value: string }[];
  readonly paths: readonly string[];
  readonly hex: boolean;
  readonly fold: boolean;
  readonly skipAnsi: boolean;
  readonly ignoreCase: boolean;
  readonly wholeWord: boolean;
  readonly encodingLabel: string | undefined;
  readonly options: MatchOptions;
  /** Only with --lines. */
  readonly lineOptions: LinesOptions | undefined;
  readonly threads: number | undefined;
  readonly mode: Mode;
  readonly json: boolean;
  readonly numbersLines: boolean;
}

export type Command =
  | SearchCommand
  | { readonly kind: 'help' | 'version' }
  | { readonly kind: 'table'; readonly pattern: string; readonly base: 0 | 1 };

/** A mistake on the command line. */
export class UsageError extends Error {}

const OPTIONS = {
  needle: { type: 'string', short: 'e' },
  file: { type: 'string', short: 'f' },
  'ignore-case': { type: 'boolean', short: 'i' },
  'word-regexp': { type: 'boolean', short: 'w' },
  fold: { type: 'boolean' },
  'skip-ansi': { type: 'boolean' },
  hex: { type: 'boolean' },
  encoding: { type: 'string' },
  overlapping: { type: 'boolean' },
  align: { type: 'string' },
  'max-count': { type: 'string', short: 'm' },
  start: { type: 'string' },
  end: { type: 'string' },
  threads: { type: 'string' },
  count: { type: 'boolean', short: 'c' },
  'byte-offset': { type: 'boolean', short: 'b' },
  lines: { type: 'boolean' },
  'line-number': { type: 'boolean', short: 'n' },
  'invert-match': { type: 'boolean', short: 'v' },
  'after-context': { type: 'string', short: 'A' },
  'before-context': { type: 'string', short: 'B' },
  context: { type: 'string', short: 'C' },
  'from-end': { type: 'boolean' },
  'files-with-matches': { type: 'boolean', short: 'l' },
  quiet: { type: 'boolean', short: 'q' },
  json: { type: 'boolean' },
  // Scripts that were written for grep give these two, to ask for what is always so here.
  'fixed-strings': { type: 'boolean', short: 'F' },
  text: { type: 'boolean', short: 'a' },
  table: { type: 'string' },
  base: { type: 'string' },
  help: { type: 'boolean', short: 'h' },
  version: { type: 'boolean', short: 'V' },
} as const;

type Name = keyof typeof OPTIONS;

/** Options that speak of single matches, which --lines does not report. */
const NOT_WITH_LINES: readonly Name[] = ['byte-offset', 'align', 'overlapping'];
const ONLY_WITH_LINES: readonly Name[] = ['invert-match', 'after-context', 'before-context', 'context', 'from-end'];

interface Given {
  readonly name: Name;
  readonly rawName: string;
  readonly value: string;
}

function unknownOption(flag: string): UsageError {
  const advice = adviceOnGrepFlag(flag);
  return new UsageError(
    advice
      ? `grep's ${flag} is not supported: ${advice}`
      : `unknown option ${flag}; a needle that starts with - goes after -e or --`,
  );
}

/** Node's strict mode would refuse `-e -x`, so the checks are made here. */
function tokenize(args: string[]): { given: Given[]; positionals: string[] } {
  const { tokens, positionals } = parseArgs({ args, options: OPTIONS, strict: false, tokens: true });
  const given: Given[] = [];
  for (const token of tokens) {
    if (token.kind !== 'option') continue;
    const { name, rawName, value } = token;
    if (!Object.hasOwn(OPTIONS, name)) throw unknownOption(rawName);
    const takesValue = OPTIONS[name as Name].type === 'string';
    if (takesValue !== (value !== undefined))
      throw new UsageError(`${rawName} ${takesValue ? 'needs a' : 'takes no'} value`);
    given.push({ name: name as Name, rawName, value: value ?? '' });
  }
  return { given, positionals };
}

function integerOf(option: Given | undefined, least: number): number | undefined {
  if (!option) return undefined;
  const number = /^(\d+|0x[\da-f]+)$/i.test(option.value) ? Number(option.value) : Number.NaN;
  if (Number.isSafeInteger(number) && number >= least) return number;
  throw new UsageError(`${option.rawName} must be a whole number of ${least} or more; got "${option.value}"`);
}

function contextOf(option: Given | undefined): number | undefined {
  const lines = integerOf(option, 0);
  if (option && (lines as number) > MAX_CONTEXT_LINES)
    throw new UsageError(`${option.rawName} must be at most ${MAX_CONTEXT_LINES}; got "${option.value}"`);
  return lines;
}

export function hasContext({ lineOptions }: SearchCommand): boolean {
  return (lineOptions?.linesBefore ?? lineOptions?.linesAfter) !== undefined;
}

function tableCommand(table: Given, base: Given | undefined, others: string[]): Command {
  if (others.length > 0) throw new UsageError(`--table goes only with --base; got ${others[0]}`);
  if (table.value === '') throw new UsageError('the pattern must not be empty');
  if (base && base.value !== '0' && base.value !== '1')
    throw new UsageError(`--base must be 0 or 1; got "${base.value}"`);
  return { kind: 'table', pattern: table.value, base: base?.value === '1' ? 1 : 0 };
}

function modeOf(has: (name: Name) => boolean): Mode {
  if (has('quiet')) return 'quiet';
  if (has('files-with-matches')) return 'names';
  if (has('count')) return has('lines') ? 'lineCount' : 'count';
  if (has('byte-offset')) return 'offsets';
  return has('lines') ? 'lines' : 'locations';
}

export function parseCommand(args: string[]): Command {
  const { given, positionals } = tokenize(args);
  const last = (name: Name): Given | undefined => given.findLast((option) => option.name === name);
  const has = (name: Name): boolean => last(name) !== undefined;
  if (has('help')) return { kind: 'help' };
  if (has('version')) return { kind: 'version' };
  const table = last('table');
  if (table) {
    const others = given.filter(({ name }) => name !== 'table' && name !== 'base').map(({ rawName }) => rawName);
    return tableCommand(table, last('base'), [...others, ...positionals]);
  }
  if (has('base')) throw new UsageError('--base goes only with --table');
  if (has('count') && has('byte-offset')) throw new UsageError('-c and -b cannot go together');
  const clash = has('lines') && given.find(({ name }) => NOT_WITH_LINES.includes(name));
  if (clash) throw new UsageError(`--lines and ${clash.rawName} cannot go together`);
  const stray = !has('lines') && given.find(({ name }) => ONLY_WITH_LINES.includes(name));
  if (stray) throw new UsageError(`${stray.rawName} goes only with --lines`);
  if (has('hex') && has('encoding'))
    throw new UsageError('--hex searches for raw bytes, so it cannot go with --encoding');

  const folding = last('fold') ?? last('skip-ansi');
  const bytewise = has('hex') ? '--hex' : (integerOf(last('align'), 1) ?? 1) > 1 && '--align';
  if (folding && bytewise)
    throw new UsageError(`${folding.rawName} compares characters, so it cannot go with ${bytewise}`);

  const needleSources = given
    .filter(({ name }) => name === 'needle' || name === 'file')
    .map(({ name, value }) => ({ isFile: name === 'file', value }));
  if (needleSources.length === 0) {
    const value = positionals.shift();
    if (value === undefined) throw new UsageError('no needle was given');
    needleSources.push({ isFile: false, value });
  }
  const [start, end] = [integerOf(last('start'), 0), integerOf(last('end'), 0)];
  // To grep, -1 means no limit.
  const limit = last('max-count')?.value === '-1' ? Infinity : (integerOf(last('max-count'), 0) ?? Infinity);
  const lineOptions = {
    start,
    end,
    limit,
    invert: has('invert-match'),
    linesBefore: contextOf(last('before-context') ?? last('context')),
    linesAfter: contextOf(last('after-context') ?? last('context')),
    fromEnd: has('from-end'),
  };
  return {
    kind: 'search',
    needleSources,
    paths: positionals.length > 0 ? positionals : ['-'],
    hex: has('hex'),
    fold: has('fold'),
    skipAnsi: has('skip-ansi'),
    ignoreCase: has('ignore-case'),
    wholeWord: has('word-regexp'),
    encodingLabel: last('encoding')?.value,
    lineOptions: has('lines') ? lineOptions : undefined,
    options: {
      start: start ?? 0,
      end: end ?? Infinity,
      overlapping: has('overlapping'),
      align: integerOf(last('align'), 1) ?? 1,
      limit,
    },
    threads: integerOf(last('threads'), 1),
    mode: modeOf(has),
    json: has('json'),
    numbersLines: has('line-number'),
  };
}
