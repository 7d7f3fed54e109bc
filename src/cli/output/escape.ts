// Makes a file's text, and the system's errors, safe and plain to print.

import { getSystemErrorMap } from 'node:util';

/** Controls other than the tab, and the characters that break a line or reorder it. */
const UNSAFE = /[^\t -~\xa0-\u2027\u202f-\u2065\u206a-\uffff]/g;

function hexOf(character: string, digits: number): string {
  return character.charCodeAt(0).toString(16).padStart(digits, '0');
}

/** Text that a terminal will show and not obey. */
export function printable(text: string): string {
  if (text.search(UNSAFE) < 0) return text;
  return text.replace(UNSAFE, (character) =>
    character <= '\xff' ? `\\x${hexOf(character, 2)}` : `\\u${hexOf(character, 4)}`,
  );
}

/** JSON.stringify leaves the controls from 0x7f up as they are. */
export function printableJson(value: unknown): string {
  return JSON.stringify(value).replace(UNSAFE, (character) => `\\u${hexOf(character, 4)}`);
}

export function describeFailure(error: unknown): string {
  const { code, errno, message, path } = error as NodeJS.ErrnoException;
  if (code === 'EISDIR') return 'is a directory';
  // Node decodes the arguments as UTF-8, and puts U+FFFD in place of each byte that does not fit.
  if (code === 'ENOENT' && path?.includes('\ufffd'))
    return 'the name is not valid UTF-8, so it cannot be opened; rename the file, or give it on standard input';
  return getSystemErrorMap().get(errno ?? 0)?.[1] ?? message;
}
