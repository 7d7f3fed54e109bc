function describe(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value.slice(0, 40));
  return Object(value) === value ? tagOf(value) : String(value);
}

/** The built-in class of a value, whichever realm made it. */
export function tagOf(value: unknown): string {
  return Object.prototype.toString.call(value).slice(8, -1);
}

export function wrongType(name: string, wanted: string, value: unknown): TypeError {
  return new TypeError(`${name} must be ${wanted}; got ${describe(value)}`);
}

export function wrongValue(name: string, wanted: string, value: unknown): RangeError {
  return new RangeError(`${name} must be ${wanted}; got ${describe(value)}`);
}
