// Warns of options that do nothing where they are given. Unknown options are accepted, since programs pass their own
// objects. But one of ours in the wrong call, or a near miss of its name, is nearly always a mistake, and a silent one.

import { isList, tagOf } from './checks';
import { stageOf } from './folding-options';

const COMPILING = 'compile or compileSet, or a call that takes a plain needle';

const LINES = 'lines, searchLines or searchFileLines';

/** Each of our options, with where it has an effect. */
const HOMES: Readonly<Record<string, string>> = {
  ignoreCase: COMPILING,
  wholeWord: COMPILING,
  atWordStart: COMPILING,
  atWordEnd: COMPILING,
  wordCharacters: COMPILING,
  nonWordCharacters: COMPILING,
  folding: COMPILING,
  encoding: COMPILING,
  backend: COMPILING,
  exceptions: 'compileSet',
  skipAnsi: 'createFolding',
  start: 'each search, such as count, replaceAll or searchFile',
  end: 'each search, such as count, replaceAll or searchFile',
  align: 'each search, such as count, replaceAll or scanner',
  overlapping: 'each search, such as count, replaceAll or replacer',
  limit: 'each search, such as findAll, replaceAll or replacer',
  maxLength: 'searchLines, searchFileLines, splitStream or createSplitStream',
  signal: 'searchStream, searchLines, or a search of a file or a large array',
  threads: 'a search of a file or a large array, such as countFile or countParallel',
  onProgress: 'searchStream, searchLines, or a search of a file or a large array',
  invert: LINES,
  linesBefore: LINES,
  linesAfter: LINES,
  fromEnd: LINES,
  lineFilter: LINES,
  cutLongLines: 'searchLines or searchFileLines',
  gunzip: 'searchStream, searchLines, or a search of a file',
  follow: 'searchLines',
  shared: 'allocate',
};

/** What other libraries call our options. */
const OTHER_NAMES: Readonly<Record<string, string>> = {
  ignoreCase: 'caseInsensitive insensitive caseless noCase asciiCaseInsensitive caseSensitive matchCase',
  wholeWord: 'wholeWordOnly wholeWordsOnly onlyWholeWord matchWholeWord wordBoundary wordBoundaries wordRegexp',
  atWordStart: 'wordStart',
  atWordEnd: 'wordEnd',
  skipAnsi: 'stripAnsi ignoreAnsi',
  wordCharacters: 'wordChars',
  nonWordCharacters: 'nonWordChars',
  folding: 'fold normalize ignoreAccents ignoreDiacritics matchDiacritics matchWhiteSpace ignoreWhiteSpace',
  encoding: 'charset',
  start: 'fromIndex startIndex',
  end: 'toIndex endIndex',
  align: 'alignment',
  overlapping: 'overlap overlapped allowOverlap allowOverlapping',
  limit: 'maxMatches maxCount maxResults maxSplit',
  maxLength: 'maxLen maxLineLength',
  invert: 'invertMatch',
  linesBefore: 'context beforeContext',
  linesAfter: 'afterContext',
  fromEnd: 'reverse backwards',
  lineFilter: 'filterLines',
  cutLongLines: 'truncateLongLines truncateLines',
  gunzip: 'decompress gzip unzip',
  signal: 'abortSignal',
  threads: 'numThreads maxThreads threadCount workers',
};
const COMMON_NAMES = ['context', 'reverse', 'follow'];
/** These two say the opposite of `ignoreCase`. */
const OPPOSITES = ['casesensitive', 'matchcase'];

export function isNeedle(value: unknown): boolean {
  if (typeof value === 'number') return value === (value & 0xff);
  return typeof value === 'string' || ArrayBuffer.isView(value) || tagOf(value).endsWith('ArrayBuffer');
}

const TYPES: Readonly<Record<string, string>> = {
  atWordStart: 'boolean',
  atWordEnd: 'boolean',
  skipAnsi: 'boolean',
  locale: 'string',
  wordCharacters: 'string',
  nonWordCharacters: 'string',
  invert: 'boolean',
  fromEnd: 'boolean',
  gunzip: 'boolean',
  cutLongLines: 'boolean',
  lineFilter: 'function',
  linesBefore: 'number',
  linesAfter: 'number',
  onProgress: 'function',
};

/** Programs may have options of their own by these names. So a value that is not ours is ignored, with this advice. */
function adviceOnValue(name: string, value: unknown): string | undefined {
  if (name === 'folding') return stageOf(value) ? undefined : 'it must be what createFolding() returns';
  if (name === 'exceptions')
    return isList(value) ? undefined : 'it must be an array of needles, or another iterable of them';
  const type = TYPES[name];
  return type && typeof value !== type ? `it must be a ${type}` : undefined;
}

/** For each kind of call, the options that it uses, and those that it checks only to refuse them. */
export interface Takes {
  readonly uses: ReadonlySet<string>;
  readonly refuses: ReadonlySet<string>;
}

function takes(uses: string, refuses = ''): Takes {
  return { uses: new Set(uses.split(' ')), refuses: new Set(refuses.split(' ')) };
}

const NEEDLE = 'ignoreCase wholeWord atWordStart atWordEnd wordCharacters nonWordCharacters folding encoding backend';
const SEARCH = 'start end overlapping align limit';
const RANGE = 'start end align';
const LINE = 'limit start end invert linesBefore linesAfter fromEnd lineFilter';
const READING = 'signal onProgress gunzip';

export const TAKES = {
  compile: takes(NEEDLE),
  compileSet: takes(`${NEEDLE} exceptions`),
  createFolding: takes('matchCase matchDiacritics matchWhiteSpace map skip locale skipAnsi'),
  oneShot: takes(`${NEEDLE} ${SEARCH}`),
  method: takes(SEARCH, NEEDLE),
  scanner: takes('overlapping align', `${NEEDLE} start end limit`),
  replacer: takes('overlapping limit', `${NEEDLE} ${RANGE}`),
  lines: takes(LINE, `${NEEDLE} align`),
  searchStream: takes(`${NEEDLE} ${SEARCH} ${READING}`),
  searchLines: takes(`${NEEDLE} ${LINE} ${READING} maxLength cutLongLines`, 'align'),
  replaceStream: takes(`${NEEDLE} overlapping limit`),
  splitStream: takes(`${NEEDLE} limit maxLength`),
  array: takes(`${NEEDLE} ${SEARCH} signal threads onProgress`),
  file: takes(`${NEEDLE} ${SEARCH} ${READING} threads`),
  fileLines: takes(`${NEEDLE} ${LINE} ${READING} maxLength cutLongLines threads`, 'align'),
  allocate: takes('shared'),
} as const;

/** The process may hold several copies of this module: one for each entry point, as ESM and as CommonJS. */
const WARNED = Symbol.for('kmp-wasm.warned');
const warnedHere = new Set<string>();

/** Our option for each spelling, as `simplified` gives it. */
let optionsBySpelling: Map<string, string> | undefined;

/** Without case, separators or a plural's ending. */
function simplified(name: string): string {
  const plain = name.toLowerCase().replaceAll('_', '').replaceAll('-', '');
  return plain.endsWith('s') ? plain.slice(0, -1) : plain;
}

function optionMeantBy(name: string): string | undefined {
  optionsBySpelling ??= new Map(
    Object.keys(HOMES).flatMap((option) =>
      [option, ...(OTHER_NAMES[option]?.split(' ') ?? [])].map((spelling) => [simplified(spelling), option]),
    ),
  );
  return optionsBySpelling.get(simplified(name));
}

export function warnOnce(call: string, name: string, advice: string): void {
  warnOnceOf(`${call} ${name}`, `${call} ignores the option ${name}; ${advice}`);
}

export function warnOnceOf(topic: string, message: string): void {
  // Where the global object is frozen, each copy has to keep its own account.
  if (!(WARNED in globalThis)) Reflect.defineProperty(globalThis, WARNED, { value: warnedHere });
  const warned: Set<string> = Reflect.get(globalThis, WARNED) ?? warnedHere;
  if (warned.has(topic)) return;
  warned.add(topic);
  console.warn(`kmp-wasm: ${message}`);
}

const WRITTEN: Readonly<Record<string, string>> = {
  folding: 'folding: createFolding()',
  context: 'linesBefore and linesAfter',
};

function adviceOn(name: string, option: string, { uses }: Takes): string {
  if (option === 'follow')
    return 'give searchLines the stream of a package that follows files, such as @logdna/tail-file';
  if (name === option) return `give it to ${HOMES[option]}`;
  const meaning = OPPOSITES.includes(simplified(name)) ? ', which means the opposite' : '';
  const written = WRITTEN[simplified(name)] ?? WRITTEN[option] ?? option;
  return `write ${written} instead${meaning}${uses.has(option) ? '' : `, and give it to ${HOMES[option]}`}`;
}

/** `call` is the function's name as the user knows it. */
export function warnOfIgnoredOptions(options: unknown, taken: Takes, call: string): void {
  if (typeof options !== 'object') return;
  for (const name in options) {
    const isKnown = taken.uses.has(name) || taken.refuses.has(name);
    const option = isKnown ? name : optionMeantBy(name);
    // Names such as `context` are too common to be taken for a mistake in a call that gives no lines.
    if (COMMON_NAMES.includes(name) && !taken.uses.has('fromEnd')) continue;
    // A program's own option is never read, since it may be a getter.
    const value = option && (options as Record<string, unknown>)[name];
    if (!option || value === undefined) continue;
    const advice = isKnown ? adviceOnValue(name, value) : adviceOn(name, option, taken);
    if (advice) warnOnce(call, name, advice);
  }
}
