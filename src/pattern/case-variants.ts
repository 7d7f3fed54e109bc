/** Where each UTF-8 length begins. Nothing past the last bound has case. */
const LENGTH_BOUNDS = [0, 0x80, 0x800, 0x10000, 0x20000];
const BLOCK = 128;

const casedByLength: string[] = [];
let known: Map<string, readonly string[]> | undefined;

function casedCharacters(utf8Length: number): string {
  let cased = '';
  const points: number[] = [];
  for (let first = LENGTH_BOUNDS[utf8Length - 1]; first < LENGTH_BOUNDS[utf8Length]; first += BLOCK) {
    for (let index = 0; index < BLOCK; index++) points[index] = first + index;
    const block = String.fromCodePoint(...points);
    if (hasCase(block)) cased += block;
  }
  return cased;
}

function hasCase(text: string): boolean {
  return text.toLowerCase() !== text || text.toUpperCase() !== text;
}

/**
 * Every character that equals this one under `ignoreCase`, itself included, from the highest code point down.
 * The host's regular expressions are asked, so no table is shipped and none falls behind the host's Unicode version.
 */
export function caseVariants(character: string): readonly string[] {
  if (!hasCase(character)) return [character];
  if (character < '\x80') return [character.toLowerCase(), character.toUpperCase()];
  known ??= new Map();
  let variants = known.get(character);
  if (!variants) {
    const point = character.codePointAt(0) as number;
    const utf8Length = LENGTH_BOUNDS.findIndex((bound) => point < bound);
    casedByLength[utf8Length] ??= casedCharacters(utf8Length);
    variants = casedByLength[utf8Length].match(new RegExp(character, 'giu'))?.reverse() ?? [character];
    for (const variant of variants) known.set(variant, variants);
  }
  return variants;
}
