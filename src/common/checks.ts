// Checks of single arguments and options. Each returns the value or its default, or throws an error that names it.

function describe(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value.slice(0, 40));
  return Object(value) === value ? tagOf(value) : String(value);
}

/** The built-in class of a value, whichever realm made it. */
export function tagOf(value: unknown): string {
  return Object.prototype.toString.call(value).slice(8, -1);
}

/** Any iterable but a string or bytes, which would give characters or numbers. */
export function isList(value: unknown): value is Iterable<unknown> {
  const isIterable = typeof value === 'object' && value !== null && Symbol.iterator in value;
  return isIterable && !ArrayBuffer.isView(value);
}

export function wrongType(name: string, wanted: string, value: unknown): TypeError {
  return new TypeError(`${name} must be ${wanted}; got ${describe(value)}`);
}

export function wrongValue(name: string, wanted: string, value: unknown): RangeError {
  return new RangeError(`${name} must be ${wanted}; got ${describe(value)}`);
}

const NO_OPTIONS = {};
const DEFAULT_MAX_LENGTH = 64 * 1024 * 1024;

export function optionsOf<Given extends object>(options: Given | undefined): Partial<Given> {
  if (options === undefined) return NO_OPTIONS;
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

export function maxLengthOption(value: unknown): number {
  return value === Infinity ? value : integerOption(value, 'maxLength', 0, DEFAULT_MAX_LENGTH);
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
  if (value === null) return 0;
  if (typeof value !== 'number') throw wrongType(name, 'a number', value);
  const position = Math.trunc(value) || 0;
  return position < 0 ? Math.max(0, length + position) : Math.min(position, length);
}

/** A signal is known by its members, so that one from another realm or a polyfill works too. */
export function signalOption(signal: unknown): AbortSignal | undefined {
  const { aborted, addEventListener } = (signal ?? {}) as Partial<AbortSignal>;
  if (signal !== undefined && (aborted === undefined || !addEventListener))
    throw wrongType('signal', 'an AbortSignal', signal);
  return signal as AbortSignal | undefined;
}
