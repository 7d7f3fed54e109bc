import { printable, printableJson } from './escape';
import type { Place } from './lines';

const FILE_COLOUR = 35;
const NUMBER_COLOUR = 32;
const MATCH_COLOUR = '1;31';

export interface Style {
  readonly json: boolean;
  readonly colour: boolean;
  readonly namesFiles: boolean;
}

/** The lines of output for one file. A `needle` is given only where there are several. */
export class Formatter {
  private readonly file: string;
  private readonly style: Style;
  private readonly prefix: string;

  constructor(file: string, style: Style) {
    this.file = file;
    this.style = style;
    this.prefix = style.namesFiles ? `${this.paint(printable(file), FILE_COLOUR)}:` : '';
  }

  count(count: number, needle: string | undefined): string {
    if (this.style.json) return this.record({ needle, count });
    return `${this.prefix}${needle === undefined ? '' : `${printable(needle)}:`}${count}\n`;
  }

  offset(offset: number, needle: string | undefined): string {
    return this.style.json ? this.record({ needle, offset }) : `${this.prefix}${offset}\n`;
  }

  line(offset: number, needle: string | undefined, { line, column, before, match, after }: Place): string {
    if (this.style.json) return this.record({ needle, offset, line, column, text: before + match + after });
    const text = printable(before) + this.paint(printable(match), MATCH_COLOUR) + printable(after);
    return `${this.prefix}${this.paint(line, NUMBER_COLOUR)}:${this.paint(column, NUMBER_COLOUR)}:${text}\n`;
  }

  private record(fields: object): string {
    return `${printableJson({ file: this.file, ...fields })}\n`;
  }

  private paint(text: string | number, colour: string | number): string {
    return this.style.colour ? `\x1b[${colour}m${text}\x1b[0m` : `${text}`;
  }
}
