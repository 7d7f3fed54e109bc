import type { Line } from '../..';
import { BlockWriter } from '../../common/block-writer';
import { BOMS, bomOf } from '../../common/encoding';
import type { PackedLines } from '../../common/lines';
import { eachLine, lineCountOf } from '../../io';
import { printable, printableJson } from './escape';
import type { MatchLocation } from './locations';

const FILE_COLOUR = 35;
const NUMBER_COLOUR = 32;
const MATCH_COLOUR = '1;31';

const THREE_DIGITS = Array.from({ length: 1000 }, (_, value) => `${value}`.padStart(3, '0'));

/**
 * V8 caches the text of each number that it converts, so millions of different ones give the garbage collector much to
 * keep. Line numbers and offsets rise slowly, so their thousands repeat.
 */
function decimal(value: number): string {
  const thousands = Math.floor(value / 1000);
  return thousands <= 0 ? `${value}` : `${thousands}${THREE_DIGITS[value - thousands * 1000]}`;
}

const MAX_DIGITS = 16;
const DIGIT_ZERO = 0x30;
const MINUS = 0x2d;
/** With context, this stands between lines that are not neighbours. */
const GAP = '--\n';
const lineNumberBytes = Buffer.alloc(MAX_DIGITS + 1, ':');

function writeLineNumber(writer: BlockWriter, number: number, separator: string): void {
  let first = MAX_DIGITS;
  let rest = Math.abs(number);
  for (; rest >= 2 ** 31; rest = Math.floor(rest / 10)) lineNumberBytes[--first] = DIGIT_ZERO + (rest % 10);
  // Dividing is many times as quick for a number that V8 knows to be of 32 bits.
  for (let small = rest | 0; small > 0; small = (small / 10) | 0) lineNumberBytes[--first] = DIGIT_ZERO + (small % 10);
  if (number < 0) lineNumberBytes[--first] = MINUS;
  lineNumberBytes[MAX_DIGITS] = separator.charCodeAt(0);
  writer.write(lineNumberBytes, first, lineNumberBytes.length);
}

export interface Style {
  readonly json: boolean;
  readonly colour: boolean;
  /** Whether a person reads the output. Only then are whole lines and the names that -l prints escaped. */
  readonly isScreen: boolean;
  readonly namesFiles: boolean;
  readonly numbersLines: boolean;
  /** Only with context: whether the run has printed a line yet, from any file. */
  readonly gaps: { hasLines: boolean } | undefined;
  /** The needles as the user gave them. They are printed only where there are several. */
  readonly labels: readonly string[];
}

/** The lines of output for one file. A `needle` is the index of its label. */
export class Formatter {
  private readonly prefix: string;
  private readonly contextPrefix: string;
  private lastNumber = Number.NaN;

  constructor(
    private readonly file: string,
    private readonly style: Style,
  ) {
    this.prefix = style.namesFiles ? `${this.paint(printable(file), FILE_COLOUR)}:` : '';
    this.contextPrefix = this.prefix.replace(/:$/, '-');
  }

  name(): string {
    return this.style.json ? this.record({}) : `${this.paint(this.forReader(this.file), FILE_COLOUR)}\n`;
  }

  count(count: number, needle: number | undefined): string {
    const label = this.labelOf(needle);
    if (this.style.json) return this.record({ needle: label, count });
    return `${this.prefix}${label === undefined ? '' : `${printable(label)}:`}${count}\n`;
  }

  offset(offset: number, needle: number): string {
    return this.style.json
      ? this.record({ needle: this.labelOf(needle), offset })
      : `${this.prefix}${decimal(offset)}\n`;
  }

  location({ line, column, text, matchStart, matchEnd }: MatchLocation): string {
    if (!this.style.colour) return `${this.prefix}${decimal(line)}:${column}:${printable(text)}\n`;
    const match = this.paint(printable(text.slice(matchStart, matchEnd)), MATCH_COLOUR);
    const shown = printable(text.slice(0, matchStart)) + match + printable(text.slice(matchEnd));
    return `${this.prefix}${this.paint(line, NUMBER_COLOUR)}:${this.paint(column, NUMBER_COLOUR)}:${shown}\n`;
  }

  locationRecord({ line, column, text }: MatchLocation, offset: number, needle: number): string {
    return this.record({ needle: this.labelOf(needle), offset, line, column, text });
  }

  line({ number, text, isContext }: Line): string {
    if (this.style.json) return this.record({ line: number, text, isContext });
    const numbered = this.style.numbersLines
      ? `${this.paint(decimal(number), NUMBER_COLOUR)}${isContext ? '-' : ':'}`
      : '';
    return `${this.followsGap(number) ? GAP : ''}${isContext ? this.contextPrefix : this.prefix}${numbered}${this.forReader(text)}\n`;
  }

  /** Lines of UTF-8 as their own bytes, without colour or escapes. */
  rawLines(lines: PackedLines): Uint8Array {
    const { bytes } = lines;
    const [prefix, contextPrefix, gap] = [this.prefix, this.contextPrefix, GAP].map((text) => Buffer.from(text));
    const output = Buffer.allocUnsafe(
      bytes.length + lineCountOf(lines) * (gap.length + prefix.length + MAX_DIGITS + 1),
    );
    const writer = new BlockWriter(output);
    eachLine(lines, {
      addLine: (number, start, _end, _source, from, to, isContext) => {
        if (this.followsGap(number)) writer.write(gap, 0, gap.length);
        writer.write(isContext ? contextPrefix : prefix, 0, prefix.length);
        if (this.style.numbersLines) writeLineNumber(writer, number, isContext ? '-' : ':');
        const isMarked = start === 0 && bomOf(bytes.subarray(from)) === 'utf8';
        writer.write(bytes, isMarked ? from + BOMS.utf8.length : from, to + 1);
      },
    });
    return output.subarray(0, writer.length);
  }

  private followsGap(number: number): boolean {
    const { gaps } = this.style;
    if (!gaps) return false;
    const followsGap = gaps.hasLines && Math.abs(number - this.lastNumber) !== 1;
    gaps.hasLines = true;
    this.lastNumber = number;
    return followsGap;
  }

  private labelOf(needle: number | undefined): string | undefined {
    const { labels } = this.style;
    return labels.length > 1 && needle !== undefined ? labels[needle] : undefined;
  }

  private forReader(text: string): string {
    return this.style.isScreen ? printable(text) : text;
  }

  private record(fields: object): string {
    return `${printableJson({ file: this.file, ...fields })}\n`;
  }

  private paint(text: string | number, colour: string | number): string {
    return this.style.colour ? `\x1b[${colour}m${text}\x1b[0m` : `${text}`;
  }
}
