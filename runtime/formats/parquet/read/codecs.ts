/** Each codec's library is loaded when the first file needs it. */

import type { Region } from '../../assembly/heap.js';
import { initializeZstd } from '../../zstd.js';
import { Codec } from '../format.js';
import { decompressSnappy } from '../snappy.js';
import { damaged, Unreadable } from './errors.js';

/** Appends to `target`. `size` is the length that the page header promises. */
export type Decompressor = (input: Uint8Array, size: number, target: Region) => void;

function appending(decompress: (input: Uint8Array, size: number) => Uint8Array): Decompressor {
  return (input, size, target) => target.append(decompress(input, size));
}

async function loadZstd(): Promise<Decompressor> {
  const decoder = new (await import('zstddec')).ZSTDDecoder();
  await initializeZstd(decoder);
  return appending((input, size) => decoder.decode(input, size));
}

async function load(codec: number): Promise<Decompressor> {
  switch (codec) {
    case Codec.none:
      return appending((input) => input);
    case Codec.snappy:
      return (input, size, target) => decompressSnappy(input, size, target) || damaged('a page does not decompress');
    case Codec.zstd:
      return loadZstd();
    case Codec.gzip:
    case Codec.brotli: {
      const zlib = await import('node:zlib');
      const inflate = codec === Codec.gzip ? zlib.gunzipSync : zlib.brotliDecompressSync;
      return appending((input, size) =>
        inflate(input, { maxOutputLength: size, chunkSize: Math.min(size + 64, 1 << 24) }),
      );
    }
    case Codec.lz4:
      return appending((await import('hyparquet-compressors')).decompressLz4);
    case Codec.lz4Raw:
      return appending((await import('hyparquet-compressors')).decompressLz4Raw);
    default:
      throw new Unreadable(`the compression codec ${codec === Codec.lzo ? 'LZO' : codec} is not supported`);
  }
}

const loaded = /* @__PURE__ */ new Map<number, Promise<Decompressor>>();

export function decompressorFor(codec: number): Promise<Decompressor> {
  const decompressor = loaded.get(codec) ?? load(codec);
  loaded.set(codec, decompressor);
  return decompressor;
}
