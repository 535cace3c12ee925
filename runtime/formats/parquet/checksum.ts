import zlib from 'node:zlib';

/** A page's CRC-32, as the signed number that its header holds. Undefined before Node 20.15, which has no fast one. */
export function checksumOf(page: Uint8Array): number | undefined {
  if (zlib.crc32 === undefined) return undefined;
  return page.length === 0 ? 0 : zlib.crc32(page) | 0;
}
