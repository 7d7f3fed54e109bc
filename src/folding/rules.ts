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
import { unitBytesOf } from '../common/encoding';
import { overLimit } from '../common/errors';
import { charactersOf, type FoldMode, foldCharacter, joiningOf } from '../common/fold-character';
import { kindOf } from '../common/words';
import { type CharacterReader, NO_UNIT } from '../scan/characters';

export interface CheckedFoldingOptions extends FoldMode {
  readonly matchWhiteSpace: boolean;
  readonly map: ReadonlyMap<string, string>;
  readonly isSkipped: (codePoint: string) => boolean;
}

export interface FoldedCharacter {
  /** In UTF-8. Runs of spaces are not collapsed yet. */
  readonly bytes: readonly number[];
  readonly joinsWords: boolean;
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

const INVALID: FoldedCharacter = { bytes: [BARRIER], joinsWords: false, entry: 0 };
const LINE_END: FoldedCharacter = { ...INVALID, entry: BARRIER | (1 << ENTRY_LENGTH_SHIFT) | ENTRY_KNOWN };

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

  /** With `isForLines`, no match crosses the end of a line. */
  constructor(
    private readonly options: CheckedFoldingOptions,
    readonly isForLines = false,
  ) {
    this.collapsed = options.matchWhiteSpace ? BARRIER - 1 : SPACE;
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
    if (this.isForLines && first === LINE_FEED) return LINE_END;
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
      const text = node.text + String.fromCodePoint(code);
      longer = charactersOf(text).length === 1 ? { text } : null;
      node.next.set(code, longer);
    }
    return longer;
  }

  private countNode(): void {
    if (++this.nodeCount % MAX_NODES === 0) this.roots = new Map();
  }

  private fold(character: string): FoldedCharacter {
    const { options } = this;
    const kept = [...foldCharacter(character, options)]
      .flatMap((each) => [...(options.map.get(each) ?? each)])
      .filter((each) => !options.isSkipped(each))
      .map((each) => (options.matchWhiteSpace || each.trim() ? each : ' '));
    const bytes = kept.flatMap(utf8Of);
    if (bytes.length > MAX_FOLDED_BYTES)
      throw overLimit('map must make 64 KiB at most of one character with its marks');
    const kind = soleKindOf(character);
    const joinsWords = kind === undefined || kind !== soleKindOf(kept.join(''));
    const code = character.charCodeAt(0);
    // The rest depend on what is beside them, or do not fit in an entry.
    const isQuick =
      character.length === 1 &&
      (code < 0xd800 || code >= 0xe000) &&
      joiningOf(code) !== 'mostly' &&
      !(this.isForLines && code === CARRIAGE_RETURN) &&
      (bytes.length <= 1 || (bytes.length <= 3 && !bytes.includes(SPACE)));
    const isCollapsed = bytes[0] === this.collapsed;
    const flags =
      (isCollapsed ? 1 << ENTRY_SPACE_SHIFT : 0) |
      (bytes.length << ENTRY_LENGTH_SHIFT) |
      ENTRY_KNOWN |
      (joinsWords ? ENTRY_JOINS_WORDS : 0);
    return { bytes, joinsWords, entry: isQuick ? bytes[0] | (bytes[1] << 8) | (bytes[2] << 16) | flags : 0 };
  }
}
