import { getSystemErrorMap } from 'node:util';

/** Controls other than the tab, and the characters that break a line or reorder it. */
const UNSAFE = /(?!\t)[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;

function hexOf(character: string, digits: number): string {
  return character.charCodeAt(0).toString(16).padStart(digits, '0');
}

/** Text that a terminal will show and not obey. */
export function printable(text: string): string {
  return text.replace(UNSAFE, (character) =>
    character <= '\xff' ? `\\x${hexOf(character, 2)}` : `\\u${hexOf(character, 4)}`,
  );
}

/** JSON.stringify leaves the controls from 0x7f up as they are. */
export function printableJson(value: unknown): string {
  return JSON.stringify(value).replace(UNSAFE, (character) => `\\u${hexOf(character, 4)}`);
}

export function describeFailure(error: unknown): string {
  const { code, errno, message } = error as NodeJS.ErrnoException;
  if (code === 'EISDIR') return 'is a directory';
  return getSystemErrorMap().get(errno ?? 0)?.[1] ?? message;
}
