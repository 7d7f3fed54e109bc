// What one folding makes of each character. Answers are worked out from the host's Unicode data when first needed.

import {
  BARRIER,
  ENTRY_JOINS_WORDS,
  ENTRY_KNOWN,
  ENTRY_LENGTH_SHIFT,
  ENTRY_SPACE_SHIFT,
  FORMAT,
  MARK,
  WINDOW_BYTES,
} from '../../assembly/layout';
import { alwaysStandsApart, clustersOf, joiningOf, standsApart } from '../common/character';
import { isAscii, unitBytesOf } from '../common/encoding';
import { overLimit } from '../common/errors';
import { type FoldMode, foldCharacter, lowerCaseOf, mayCompose } from '../common/fold-character';
import { kindOf } from '../common/words';
import { type CharacterReader, NO_UNIT } from '../scan/characters';

export interface CheckedFoldingOptions extends FoldMode {
  readonly matchWhiteSpace: boolean;
  readonly skipAnsi: boolean;
  /** Its keys are as `keyOf` gives them, or else folded. */
  readonly map: ReadonlyMap<string, string>;
  readonly isSkipped: ((codePoint: string) => boolean) | undefined;
}

export interface FoldedCharacter {
  /** In UTF-8. Runs of spaces are not collapsed yet. */
  readonly bytes: readonly number[];
  readonly joinsWords: boolean;
  /** Whether one more mark might change the first of those bytes, or bring some where there are none. */
  readonly mayChange: boolean;
  /** For the table of the quick loop; 0 if that cannot fold it. */
  readonly entry: number;
}

/** The characters that have been met form a trie of their code points, since one can have any marks. */
interface Node {
  readonly text: string;
  folded?: FoldedCharacter;
  /** Null for a code point that begins a new character. */
  next?: Map<number, Node | null>;
}

export const SPACE = 0x20;
export const LINE_FEED = 0x0a;
const CARRIAGE_RETURN = 0x0d;
/** The trie starts again at this size, so that text cannot fill the memory. */
const MAX_NODES = 1 << 15;
/** The stage always has this much space for one more character. Only a map with long values for marks can make more of one. */
const MAX_FOLDED_BYTES = WINDOW_BYTES / 4;

const INVALID: FoldedCharacter = { bytes: [BARRIER], joinsWords: false, mayChange: false, entry: 0 };

/** Unlike the host's encoders, this keeps a lone surrogate apart from U+FFFD. */
function utf8Of(character: string): number[] {
  const code = character.codePointAt(0) as number;
  if (code < 0x80) return [code];
  const length = code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
  const bitsOf = (index: number): number => code >> (6 * (length - 1 - index));
  return Array.from({ length }, (_, index) =>
    index === 0 ? ((0xff00 >> length) | bitsOf(0)) & 0xff : 0x80 | (bitsOf(index) & 0x3f),
  );
}

/** WORD or NOT_WORD, if that is what it begins with and all the rest agrees. */
function soleKindOf(character: string): number | undefined {
  const [first, ...rest] = Array.from(character, (each) => kindOf(each.codePointAt(0) as number));
  const isPassed = (kind: number): boolean => kind === MARK || kind === FORMAT;
  return !isPassed(first) && rest.every((kind) => kind === first || isPassed(kind)) ? first : undefined;
}

/** A lone surrogate is a character in a string, but invalid in bytes. */
export function codePointAt(text: CharacterReader, offset: number): number {
  const code = text.characterAt(offset);
  if (text.encoding === 'string') return code === NO_UNIT ? text.unitAt(offset) : code;
  return code >= 0xd800 && code < 0xe000 ? NO_UNIT : code;
}

/** A character as it is looked up in `map`, before it is folded. */
export function keyOf(character: string, mode: FoldMode): string {
  return (mode.matchCase ? character : lowerCaseOf(character.normalize(), mode)).normalize();
}

/** The code point that a character is built on, in one case. */
function baseOf(character: string): number | undefined {
  return character.toUpperCase().normalize('NFKD').codePointAt(0);
}

export function unitSizeOf({ encoding }: CharacterReader): number {
  return encoding === 'string' ? 1 : unitBytesOf(encoding);
}

export class FoldRules {
  /** The byte that is not written twice running: a space, or else one that never occurs. */
  readonly collapsed: number;
  /** The size in its text of the character that was last read. */
  size = 0;
  private roots = new Map<number, Node>();
  private nodeCount = 0;
  private lineRules: FoldRules | undefined;
  /** With a mark, a character that is built on one of these might become a key of `map`, or cease to be one. */
  private readonly keyBases: ReadonlySet<number | undefined>;

  /** With `isForLines`, no match crosses the end of a line. */
  constructor(
    readonly options: CheckedFoldingOptions,
    readonly isForLines = false,
  ) {
    this.collapsed = options.matchWhiteSpace ? BARRIER - 1 : SPACE;
    this.keyBases = new Set([...options.map.keys()].filter((key) => !isAscii(key)).map(baseOf));
  }

  get forLines(): FoldRules {
    this.lineRules ??= new FoldRules(this.options, true);
    return this.lineRules;
  }

  /** Reads the character at an offset, with its marks, and sets `size`. */
  read(text: CharacterReader, offset: number): FoldedCharacter {
    const first = codePointAt(text, offset);
    this.size = first < 0 ? unitSizeOf(text) : text.sizeOf(first);
    if (first < 0) return INVALID;
    if (this.isForLines && first === LINE_FEED)
      return { ...INVALID, entry: BARRIER | (1 << ENTRY_LENGTH_SHIFT) | ENTRY_KNOWN };
    if (this.isForLines && first === CARRIAGE_RETURN && text.characterAt(offset + this.size) === LINE_FEED)
      return INVALID;
    let node = this.roots.get(first) ?? this.addRoot(first);
    for (
      let code = codePointAt(text, offset + this.size);
      joiningOf(code) !== 'never';
      code = codePointAt(text, offset + this.size)
    ) {
      const longer = this.extended(node, code);
      if (!longer) break;
      node = longer;
      this.size += text.sizeOf(code);
    }
    node.folded ??= this.fold(node.text);
    return node.folded;
  }

  private addRoot(code: number): Node {
    this.countNode();
    const node = { text: String.fromCodePoint(code) };
    this.roots.set(code, node);
    return node;
  }

  private extended(node: Node, code: number): Node | null {
    node.next ??= new Map();
    let longer = node.next.get(code);
    if (longer === undefined) {
      this.countNode();
      const mark = String.fromCodePoint(code);
      const text = node.text + mark;
      // A sign that is skipped stays with its letter, as an accent does, so that a match takes it in.
      const isApart = standsApart(node.text, mark) && this.fold(mark).bytes.length > 0;
      longer = !isApart && clustersOf(text).length === 1 ? { text } : null;
      node.next.set(code, longer);
    }
    return longer;
  }

  private countNode(): void {
    if (++this.nodeCount % MAX_NODES === 0) this.roots = new Map();
  }

  private fold(character: string): FoldedCharacter {
    const { options } = this;
    const folded = foldCharacter(character, options);
    const mapped =
      options.map.get(keyOf(character, options)) ??
      Array.from(folded, (each) => options.map.get(each) ?? each).join('');
    const kept = [...mapped]
      .filter((each) => !options.isSkipped?.(each))
      .map((each) => (options.matchWhiteSpace || each.trim() ? each : ' '));
    const bytes = kept.flatMap(utf8Of);
    if (bytes.length > MAX_FOLDED_BYTES)
      throw overLimit('map must make 64 KiB at most of one character with its marks');
    const kind = soleKindOf(character);
    const joinsWords = kept.join('') !== character && (kind === undefined || kind !== soleKindOf(kept.join('')));
    const mayChange = bytes.length === 0 || mayCompose(folded, options) || this.keyBases.has(baseOf(character));
    const code = character.charCodeAt(0);
    // The rest depend on what is beside them, or do not fit in an entry.
    const isQuick =
      character.length === 1 &&
      (code < 0xd800 || code >= 0xe000) &&
      (joiningOf(code) !== 'mostly' || (alwaysStandsApart(character) && bytes.length > 0)) &&
      !(this.isForLines && code === CARRIAGE_RETURN) &&
      (bytes.length <= 1 || (bytes.length <= 3 && !bytes.includes(SPACE)));
    const isCollapsed = bytes[0] === this.collapsed;
    const flags =
      (isCollapsed ? 1 << ENTRY_SPACE_SHIFT : 0) |
      (bytes.length << ENTRY_LENGTH_SHIFT) |
      ENTRY_KNOWN |
      (joinsWords ? ENTRY_JOINS_WORDS : 0);
    return { bytes, joinsWords, mayChange, entry: isQuick ? bytes[0] | (bytes[1] << 8) | (bytes[2] << 16) | flags : 0 };
  }
}
