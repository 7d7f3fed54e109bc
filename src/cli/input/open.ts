import { type Input, openInput, openStandardInput } from '../../io';

/** Nothing aborts the command's searches: a signal ends the whole process. */
export const NEVER_STOPPED: AbortSignal = new AbortController().signal;

/** `-` stands for standard input. */
export async function openPath(path: string): Promise<Input> {
  return path === '-' ? openStandardInput(NEVER_STOPPED) : openInput(path, NEVER_STOPPED);
}
