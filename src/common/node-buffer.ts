/** The part of Node's Buffer that speeds things up where it exists. */
export interface NodeBuffer extends Uint8Array {
  latin1Write(text: string, offset: number, length: number): number;
  latin1Slice(from: number, to: number): string;
  swap16(): void;
  ucs2Slice(from: number, to: number): string;
  utf8Slice(from: number, to: number): string;
  ucs2Write(text: string, offset: number, length: number): number;
}

interface NodeBufferClass {
  readonly prototype: NodeBuffer;
  from(buffer: ArrayBufferLike, byteOffset: number, length: number): NodeBuffer;
  from(text: string, encoding: 'hex' | 'utf8'): Uint8Array<ArrayBuffer>;
  allocUnsafeSlow(size: number): Uint8Array<ArrayBuffer>;
  byteLength(text: string): number;
}

function findNativeBuffer(): NodeBufferClass | undefined {
  const candidate = (globalThis as { Buffer?: unknown }).Buffer as NodeBufferClass | undefined;
  // The polyfill that bundlers add lacks this method, and is slower than having no Buffer.
  return typeof candidate?.prototype?.latin1Write === 'function' ? candidate : undefined;
}

export const NativeBuffer: NodeBufferClass | undefined = findNativeBuffer();
