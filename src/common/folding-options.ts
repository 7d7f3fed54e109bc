// A folding as users know it, and as the options of a search do. Its code is in src/folding/, which a program bundles only if
// it calls `createFolding`.

/** The options of `createFolding`. */
export interface FoldingOptions {
  /**
   * Tells upper from lower case, and katakana from hiragana.
   * @defaultValue `false`
   */
  matchCase?: boolean;
  /**
   * Tells `é` from `e`. Vietnamese needs this, since its words differ by their accents.
   * @defaultValue `false`
   */
  matchDiacritics?: boolean;
  /**
   * Takes white space as it is. Otherwise any run of it, line breaks included, equals one space.
   * @defaultValue `false`
   */
  matchWhiteSpace?: boolean;
  /** One character each, and what it counts as: `{ 0: 'o', '@': 'a' }`. */
  map?: Readonly<Record<string, string>>;
  /** Characters to look past: a string of them, such as `'.-_*'`, or a test of one, such as `/[\p{P}\s]/u`. */
  skip?: string | RegExp;
  /** A language, such as `'es'`. The letters of its own alphabet keep their accents, as `ñ` does, and case goes by its rules. */
  locale?: string;
  /**
   * Looks past a terminal's escape sequences, such as colour codes. Nothing inside one matches.
   * @defaultValue `false`
   */
  skipAnsi?: boolean;
}

/** Rules for comparing text as people read it, from `createFolding`. Give it to a search as the option `folding`. */
export interface Folding {
  /**
   * The text as it is compared.
   * @example createFolding().apply('José\n Straße'); // 'jose strasse'
   */
  apply(text: string): string;
}

/** All that the rest of the library knows of a folding. The type of a pattern belongs to a layer above this. */
export interface PatternStage {
  readonly matchesCase: boolean;
  /** Gives the pattern that searches as this one does, but in the text that the stage makes. */
  wrap<Pattern>(pattern: Pattern): Pattern;
}

/** A folding keeps its PatternStage under this key, which is the same in the ESM and the CommonJS build. */
export const STAGE_KEY = 'kmp-wasm.stage';

/** Undefined for anything that `createFolding` did not make. */
export function stageOf(folding: unknown): PatternStage | undefined {
  return folding ? (folding as Record<symbol, PatternStage | undefined>)[Symbol.for(STAGE_KEY)] : undefined;
}
