import { BOMS, type MarkedEncoding } from '../../common/encoding';
import { UsageError } from '../arguments';

/** An encoding that the core cannot search as it is, so that its text is decoded first. */
export interface LegacyEncoding {
  readonly name: string;
  readonly isMultiByte: boolean;
  createDecoder(): TextDecoder;
}

export type FileEncoding = MarkedEncoding | LegacyEncoding;

const MULTI_BYTE = ['gbk', 'gb18030', 'big5', 'euc-jp', 'iso-2022-jp', 'shift_jis', 'euc-kr'];

/**
 * Node's own TextDecoder departs from the standard for several labels (windows-1252, euc-kr, big5) and lacks two, so a
 * conforming one is bundled, and loaded only when a label is given.
 */
export async function encodingOf(label: string): Promise<FileEncoding | 'none'> {
  if (label.toLowerCase() === 'none') return 'none';
  const { normalizeEncoding, TextDecoder } = await import('../legacy-decoders');
  const name = normalizeEncoding(label) ?? label.toLowerCase();
  const unicode = name.replace('utf-', 'utf');
  if (Object.hasOwn(BOMS, unicode)) return unicode as MarkedEncoding;
  if (name === 'replacement' || !normalizeEncoding(label)) {
    throw new UsageError(
      `--encoding must be a WHATWG label that can be decoded, such as gbk or windows-1252; got "${label}"`,
    );
  }
  return { name, isMultiByte: MULTI_BYTE.includes(name), createDecoder: () => new TextDecoder(name) };
}

export function decoderFor(encoding: FileEncoding, options?: TextDecoderOptions): TextDecoder {
  return typeof encoding === 'string'
    ? new TextDecoder(encoding.replace('utf', 'utf-'), options)
    : encoding.createDecoder();
}
