import { clustersOf, upToSign } from '../common/character';
import { booleanOption, optionsOf, tagOf, wrongType, wrongValue } from '../common/checks';
import { canHold, decode } from '../common/encoding';
import { withCode } from '../common/errors';
import { type FoldMode, foldCharacter } from '../common/fold-character';
import { type Folding, type FoldingOptions, type PatternStage, STAGE_KEY } from '../common/folding-options';
import { TAKES, warnOfIgnoredOptions, warnOnce } from '../common/option-warnings';
import { isOfClass } from '../common/text';
import { CharacterReader } from '../scan/characters';
import type { CompiledPattern } from '../scan/pattern';
import { FoldedPattern } from './folded-pattern';
import { FoldRules, keyOf } from './rules';
import { foldWhole } from './stage';

/** In characters, each with its marks. */
const MAX_MAPPED_LENGTH = 32;
/** A `skip` that matches in these, but none of their characters alone, was meant for whole sequences. */
const COLOUR_CODES = '\x1b[0m\x1b[31m\x1b[1;32m\x1b[K';

function foldEach(text: string, mode: FoldMode): string {
  return clustersOf(text)
    .map((character) => foldCharacter(character, mode))
    .join('');
}

/** A key such as `ü` stands for itself alone. Were it folded, it would map every `u` too. One such as `’` stands for all its kind. */
function checkKey(key: string, mode: FoldMode): string {
  const folded = foldEach(key, mode);
  const isOneCodePoint = [...folded].length === 1;
  const isOneCharacter = key !== '' && upToSign(clustersOf(key)[0]) === key;
  if (isOneCodePoint && !(isOneCharacter && isOfClass(folded, '[\\p{L}\\p{N}]'))) return folded;
  if (!isOneCharacter) throw wrongValue('a key of map', 'one character', key);
  return keyOf(key, mode);
}

function mapOption(given: unknown, mode: FoldMode): Map<string, string> {
  if (given !== undefined && tagOf(given) !== 'Object')
    throw wrongType('map', "a plain object, such as { 0: 'o' }", given);
  const map = new Map<string, string>();
  for (const [key, value] of Object.entries(given ?? {})) {
    const name = `map[${JSON.stringify(key)}]`;
    if (typeof value !== 'string') throw wrongType(name, 'a string', value);
    if (clustersOf(value).filter((character) => foldCharacter(character, mode)).length > MAX_MAPPED_LENGTH)
      throw withCode('ERR_KMP_LIMIT', wrongValue(name, `at most ${MAX_MAPPED_LENGTH} characters long`, value));
    map.set(checkKey(key, mode), foldEach(value, mode));
  }
  return map;
}

function skipOption(given: unknown = '', mode: FoldMode): ((codePoint: string) => boolean) | undefined {
  if (given === '') return undefined;
  if (typeof given === 'string') {
    const skipped = new Set(foldEach(given, mode));
    return (codePoint) => skipped.has(codePoint);
  }
  if (tagOf(given) !== 'RegExp') throw wrongType('skip', 'a string or a RegExp', given);
  const { source, flags } = given as RegExp;
  // With these flags, each test would go on from where the last one matched.
  const test = new RegExp(source, flags.replace(/[gy]/g, ''));
  if (test.test(COLOUR_CODES) && ![...COLOUR_CODES].some((each) => test.test(each)))
    warnOnce('createFolding', 'skip', 'it is tested on one character at a time, so use skipAnsi for escape sequences');
  return (codePoint) => test.test(codePoint);
}

/** Programs have passed a `locale` of their own, so another type is ignored, with a warning. */
function localeOption(tag: unknown): FoldMode['locale'] {
  if (typeof tag !== 'string') return undefined;
  try {
    // For a language that the host does not know, it would otherwise take its user's.
    return { tag, collator: new Intl.Collator([tag, 'en'], { sensitivity: 'base' }) };
  } catch (error) {
    throw error instanceof RangeError ? wrongValue('locale', "a language tag, such as 'es' or 'pt-BR'", tag) : error;
  }
}

function applyRules(rules: FoldRules, text: unknown): string {
  if (typeof text !== 'string') throw wrongType('text', 'a string', text);
  const bytes = foldWhole(rules, text, 'auto');
  if (typeof TextDecoder !== 'undefined' && canHold('utf8', text)) return decode(bytes, 0, bytes.length, 'utf8');
  // The host has no decoder, or that would lose the lone surrogates.
  const reader = new CharacterReader('utf8').add(bytes, 0, true);
  let folded = '';
  for (let at = 0; at < bytes.length; at += reader.sizeOf(reader.characterAt(at)))
    folded += String.fromCodePoint(reader.characterAt(at));
  return folded;
}

/**
 * Makes rules for comparing text as people read it. Width, ligatures, composed or decomposed form, the kind of quote or
 * hyphen and invisible characters make no difference, and by default nor do case, accents and the amount of white space.
 * @returns What to give to a search as the option `folding`. Make it once: searches that share it share its tables.
 * @throws {TypeError} for an option of the wrong type.
 * @throws {RangeError} for a key of `map` that is not one character, a value of over 32, or a `locale` that is no language tag.
 * @example includes('a Ｓ.c.ä.m', 'scam', { folding: createFolding({ skip: '.' }) }); // true
 */
export function createFolding(options?: FoldingOptions): Folding {
  warnOfIgnoredOptions(options, TAKES.createFolding, 'createFolding');
  const given = optionsOf(options);
  const mode = {
    matchCase: booleanOption(given.matchCase, 'matchCase'),
    matchDiacritics: booleanOption(given.matchDiacritics, 'matchDiacritics'),
    locale: localeOption(given.locale),
  };
  const rules = new FoldRules({
    ...mode,
    matchWhiteSpace: booleanOption(given.matchWhiteSpace, 'matchWhiteSpace'),
    skipAnsi: given.skipAnsi === true,
    map: mapOption(given.map, mode),
    isSkipped: skipOption(given.skip, mode),
  });
  const stage: PatternStage = {
    matchesCase: mode.matchCase,
    wrap: <Pattern>(pattern: Pattern) => new FoldedPattern(pattern as CompiledPattern, rules) as Pattern,
  };
  return Object.defineProperty({ apply: (text: string) => applyRules(rules, text) }, Symbol.for(STAGE_KEY), {
    value: stage,
  });
}
