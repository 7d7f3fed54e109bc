// A text in any alphabet has few distinct units, so each can be given a byte. It then takes half the memory, and less than
// half the time to search.

/** The unit that each byte stands for. ASCII stands for itself, since the core knows which of its letters are rare. */
export type Alphabet = readonly number[];

const ASCII_UNITS = 128;
const ASCII: Alphabet = Array.from({ length: ASCII_UNITS }, (_, unit) => unit);
const MAX_ALPHABET = 256;
const NO_BYTE = -1;

/** Undefined if the alphabet lacks any of the units. */
export function spellIn(alphabet: Alphabet, units: Uint16Array): Uint8Array | undefined {
  const bytes = Array.from(units, (unit) => alphabet.indexOf(unit));
  return bytes.includes(NO_BYTE) ? undefined : new Uint8Array(bytes);
}

/** Spells all but the ASCII. Returns where the first unit stands that has no byte yet, or else the end. */
function spellKnown(units: Uint16Array, from: number, byteOf: Int16Array, bytes: Uint8Array): number {
  const { length } = units;
  for (let at = from; at < length; at++) {
    const unit = units[at];
    if (unit < ASCII_UNITS) continue;
    const byte = byteOf[unit];
    if (byte === NO_BYTE) return at;
    bytes[at] = byte;
  }
  return length;
}

/** Spells one text after another. They share an alphabet as long as they can, since a query is compiled for each. */
export class Speller {
  private alphabet = ASCII;
  private scratch = new Uint8Array(0);
  private readonly byteOf = new Int16Array(0x10000).fill(NO_BYTE);

  /** Undefined if the text has too many distinct units, as Chinese does. The next call writes over the bytes. */
  spell(units: Uint16Array): { bytes: Uint8Array; alphabet: Alphabet } | undefined {
    const inherited = this.alphabet;
    if (this.scratch.length < units.length) this.scratch = new Uint8Array(Math.ceil(units.length * 1.25));
    const bytes = this.scratch.subarray(0, units.length);
    // This spells the ASCII, several times as fast as a loop.
    bytes.set(units);
    for (let at = 0; ; ) {
      at = spellKnown(units, at, this.byteOf, bytes);
      if (at === units.length) break;
      if (this.learn(units[at])) continue;
      this.forget();
      return inherited === ASCII ? undefined : this.spell(units);
    }
    return { bytes, alphabet: this.alphabet };
  }

  /** Returns whether there was room. It makes a new alphabet, so that one that is in use never changes. */
  private learn(unit: number): boolean {
    if (this.alphabet.length === MAX_ALPHABET) return false;
    this.byteOf[unit] = this.alphabet.length;
    this.alphabet = [...this.alphabet, unit];
    return true;
  }

  private forget(): void {
    for (const unit of this.alphabet.slice(ASCII_UNITS)) this.byteOf[unit] = NO_BYTE;
    this.alphabet = ASCII;
  }
}
