// Compressed files, known by their first bytes. Gzip is unpacked, and the others are named in a hint.

/** Each format's first bytes in hexadecimal, and a command that unpacks it to standard output. */
const OTHER_FORMATS: readonly [magic: RegExp, name: string, unpacker: string][] = [
  [/^425a683[1-9]314159/, 'bzip2', 'bzip2 -dc'],
  [/^fd377a585a00/, 'xz', 'xz -dc'],
  [/^28b52ffd/, 'zstd', 'zstd -dc'],
  [/^04224d18/, 'lz4', 'lz4 -dc'],
  [/^4c5a495001/, 'lzip', 'lzip -dc'],
  [/^504b0304/, 'zip', 'unzip -p'],
  [/^377abcaf271c/, '7z', '7z x -so'],
  [/^526172211a07/, 'rar', 'unrar p'],
  [/^1f9d/, 'compress', 'gzip -dc'],
  [/^1f8b08/, 'gzip twice', 'gzip -dc'],
];

export function compressionHint(head: Uint8Array): string | undefined {
  const digits = Buffer.from(head.subarray(0, 8)).toString('hex');
  const format = OTHER_FORMATS.find(([magic]) => magic.test(digits));
  return (
    format && `the file is compressed with ${format[1]}; unpack it first, as in ${format[2]} FILE | kmp-wasm NEEDLE`
  );
}
