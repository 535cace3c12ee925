/** Checksums and digests, in plain JavaScript so that a processor needs no Node. */
import { md5, sha1 } from '@noble/hashes/legacy';
import { sha224, sha256, sha384, sha512 } from '@noble/hashes/sha2';
import { bytesToHex } from '@noble/hashes/utils';

const CRC_TABLE = /* @__PURE__ */ Int32Array.from({ length: 256 }, (_, byte) => {
  let remainder = byte;
  for (let bit = 0; bit < 8; bit++) remainder = (remainder >>> 1) ^ (remainder & 1 ? 0xedb88320 : 0);
  return remainder;
});

export function crc32Of(bytes: Uint8Array, start: number, end: number): number {
  let crc = -1;
  for (let at = start; at < end; at++) crc = CRC_TABLE[(crc ^ bytes[at]) & 0xff] ^ (crc >>> 8);
  return ~crc >>> 0;
}

export function md5Hex(bytes: Uint8Array): string {
  return bytesToHex(md5(bytes));
}

export function sha1Hex(bytes: Uint8Array): string {
  return bytesToHex(sha1(bytes));
}

export function sha2Hex(bytes: Uint8Array, bits: number): string | null {
  const digest = { 0: sha256, 224: sha224, 256: sha256, 384: sha384, 512: sha512 }[bits];
  return digest ? bytesToHex(digest(bytes)) : null;
}
