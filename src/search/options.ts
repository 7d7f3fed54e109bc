import type { BackendChoice } from '../engine/types';
import { wrongType, wrongValue } from './errors';
import type { CompileOptions, Encoding, Options, SearchOptions } from './types';

export interface Settings {
  readonly ignoreCase: boolean;
  readonly encoding: Encoding;
  readonly backend: BackendChoice;
}

/** Which occurrences count as matches. */
export interface Rules {
  readonly overlapping: boolean;
  readonly align: number;
  readonly limit: number;
}

export interface Query extends Rules {
  readonly start: number;
  readonly end: number;
}

export const DEFAULT_SETTINGS: Settings = { ignoreCase: false, encoding: 'utf8', backend: 'auto' };
const NO_OPTIONS: Options = {};

export function optionsOf<Given extends object>(options: Given | undefined): Partial<Given> {
  if (options === undefined) return NO_OPTIONS as Partial<Given>;
  if (typeof options !== 'object' || options === null) throw wrongType('options', 'an object', options);
  return options;
}

export function booleanOption(value: unknown, name: string): boolean {
  if (value !== undefined && typeof value !== 'boolean') throw wrongType(name, 'a boolean', value);
  return value === true;
}

/** Infinity is accepted only where it is also the fallback. */
export function integerOption(value: unknown, name: string, least: number, fallback: number): number {
  if (value === undefined || value === fallback) return fallback;
  if (Number.isSafeInteger(value) && (value as number) >= least) return value as number;
  throw (typeof value === 'number' ? wrongValue : wrongType)(name, `an integer of ${least} or more`, value);
}

/** The first choice is the default. */
export function choiceOption<Choice extends string>(value: unknown, name: string, choices: readonly Choice[]): Choice {
  if (value === undefined) return choices[0];
  if (choices.includes(value as Choice)) return value as Choice;
  throw (typeof value === 'string' ? wrongValue : wrongType)(name, `one of ${choices.join(', ')}`, value);
}

/** A position as `slice()` reads it. */
export function positionOption(value: unknown, name: string, length: number, fallback: number): number {
  if (value === undefined) return fallback;
  if (typeof value !== 'number') throw wrongType(name, 'a number', value);
  const position = Math.trunc(value) || 0;
  return position < 0 ? Math.max(0, length + position) : Math.min(position, length);
}

export function settingsOf(options: CompileOptions | undefined): Settings {
  const { ignoreCase, encoding, backend } = optionsOf(options);
  if (ignoreCase === undefined && encoding === undefined && backend === undefined) return DEFAULT_SETTINGS;
  return {
    ignoreCase: booleanOption(ignoreCase, 'ignoreCase'),
    encoding: choiceOption(encoding, 'encoding', ['utf8', 'utf16le', 'utf16be', 'latin1']),
    backend: choiceOption(backend, 'backend', ['auto', 'wasm', 'js']),
  };
}

/** A compile option given later would otherwise be dropped in silence. */
function assertSameSetting(name: keyof Settings, given: unknown, compiled: unknown): void {
  if (given !== undefined && given !== compiled)
    throw wrongValue(name, `set when compiling, where it was ${compiled}`, given);
}

export function queryOf(options: SearchOptions | undefined, length: number, settings: Settings): Query {
  const given = optionsOf<Options>(options);
  assertSameSetting('ignoreCase', given.ignoreCase, settings.ignoreCase);
  assertSameSetting('encoding', given.encoding, settings.encoding);
  assertSameSetting('backend', given.backend, settings.backend);
  return {
    start: positionOption(given.start, 'start', length, 0),
    end: positionOption(given.end, 'end', length, length),
    overlapping: booleanOption(given.overlapping, 'overlapping'),
    align: integerOption(given.align, 'align', 1, 1),
    limit: integerOption(given.limit, 'limit', 0, Infinity),
  };
}

/** As `queryOf`, for text of unknown length. */
export function streamQueryOf(options: SearchOptions | undefined, settings: Settings): Query {
  for (const name of ['start', 'end'] as const) {
    const position = optionsOf(options)[name];
    if (typeof position === 'number' && position <= -1) {
      throw wrongValue(name, '0 or more where the length is not known', position);
    }
  }
  return queryOf(options, Infinity, settings);
}

/** A scanner sees all that it is given, so the options that would cut that short are refused, not ignored. */
export function scannerRulesOf(options: SearchOptions | undefined, settings: Settings): Rules {
  for (const name of ['start', 'end', 'limit'] as const) {
    const value = optionsOf(options)[name];
    if (value !== undefined) throw wrongValue(name, 'left out for a scanner', value);
  }
  return queryOf(options, Infinity, settings);
}

export function between(start: number, end: number): Query {
  return { start, end, overlapping: false, align: 1, limit: Infinity };
}
