import { parseArgs } from 'node:util';
import type { CheckedSearchOptions } from '../common/options';

export type Mode = 'lines' | 'offsets' | 'count';

export interface SearchCommand {
  readonly kind: 'search';
  readonly needleSources: readonly { readonly isFile: boolean; readonly value: string }[];
  readonly paths: readonly string[];
  readonly hex: boolean;
  readonly ignoreCase: boolean;
  readonly encodingLabel: string | undefined;
  readonly options: CheckedSearchOptions;
  readonly threads: number | undefined;
  readonly mode: Mode;
  readonly json: boolean;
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
  json: { type: 'boolean' },
  table: { type: 'string' },
  base: { type: 'string' },
  help: { type: 'boolean', short: 'h' },
  version: { type: 'boolean', short: 'V' },
} as const;

type Name = keyof typeof OPTIONS;

interface Given {
  readonly name: Name;
  readonly rawName: string;
  readonly value: string;
}

/** Node's strict mode would refuse `-e -x`, so the checks are made here. */
function tokenize(args: string[]): { given: Given[]; positionals: string[] } {
  const { tokens, positionals } = parseArgs({ args, options: OPTIONS, strict: false, tokens: true });
  const given: Given[] = [];
  for (const token of tokens) {
    if (token.kind !== 'option') continue;
    const { name, rawName, value } = token;
    if (!Object.hasOwn(OPTIONS, name)) {
      throw new UsageError(`unknown option ${rawName}; a needle that starts with - goes after -e or --`);
    }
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

function tableCommand(table: Given, base: Given | undefined, others: string[]): Command {
  if (others.length > 0) throw new UsageError(`--table goes only with --base; got ${others[0]}`);
  if (table.value === '') throw new UsageError('the pattern must not be empty');
  if (base && base.value !== '0' && base.value !== '1')
    throw new UsageError(`--base must be 0 or 1; got "${base.value}"`);
  return { kind: 'table', pattern: table.value, base: base?.value === '1' ? 1 : 0 };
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
  if (has('hex') && has('encoding'))
    throw new UsageError('--hex searches for raw bytes, so it cannot go with --encoding');

  const needleSources = given
    .filter(({ name }) => name === 'needle' || name === 'file')
    .map(({ name, value }) => ({ isFile: name === 'file', value }));
  if (needleSources.length === 0) {
    const value = positionals.shift();
    if (value === undefined) throw new UsageError('no needle was given');
    needleSources.push({ isFile: false, value });
  }
  return {
    kind: 'search',
    needleSources,
    paths: positionals.length > 0 ? positionals : ['-'],
    hex: has('hex'),
    ignoreCase: has('ignore-case'),
    encodingLabel: last('encoding')?.value,
    options: {
      start: integerOf(last('start'), 0) ?? 0,
      end: integerOf(last('end'), 0) ?? Infinity,
      overlapping: has('overlapping'),
      align: integerOf(last('align'), 1) ?? 1,
      limit: integerOf(last('max-count'), 0) ?? Infinity,
    },
    threads: integerOf(last('threads'), 1),
    mode: has('count') ? 'count' : has('byte-offset') ? 'offsets' : 'lines',
    json: has('json'),
  };
}
