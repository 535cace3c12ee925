/** Checksums and digests, in plain JavaScript so that a processor needs no Node. None allocates for a row. */
import { hexDigits, newSpan, newSpanWords, type Span } from '../text/spans.js';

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

/** MD5 and the SHAs all pad a message to whole blocks, and mix each block into a few words of state. */
export interface Digest {
  readonly initial: Int32Array;
  readonly blockWords: number;
  readonly resultWords: number;
  /** Of the message's words, its length and the result. */
  readonly littleEndian: boolean;
  readonly state: Int32Array;
  /** The block is at its start, and the rest is room to work in. */
  readonly words: Int32Array;
  mix(): void;
}

/** Makes `mix`. Arrays that a function closes over are constants to V8, which saves a sixth of the time. */
export type Mixer = (state: Int32Array, words: Int32Array) => () => void;

export function createDigest(shape: Omit<Digest, 'state' | 'words' | 'mix'>, mixer: Mixer): Digest {
  const [state, words] = [new Int32Array(16), new Int32Array(160)];
  return { ...shape, state, words, mix: mixer(state, words) };
}

const swapBytes = (word: number): number =>
  (word << 24) | ((word & 0xff00) << 8) | ((word >>> 8) & 0xff00) | (word >>> 24);

/** The block that begins at `from`, as big-endian words. A one bit and then zeros follow the message. */
function loadBlock(bytes: Uint8Array, from: number, end: number, words: Int32Array, count: number): void {
  let index = 0;
  let at = from;
  for (; index < count && at + 4 <= end; at += 4)
    words[index++] = (bytes[at] << 24) | (bytes[at + 1] << 16) | (bytes[at + 2] << 8) | bytes[at + 3];
  if (index < count && at <= end) {
    let word = 0x80 << (24 - 8 * (end - at));
    for (let shift = 24; at < end; shift -= 8) word |= bytes[at++] << shift;
    words[index++] = word;
  }
  while (index < count) words[index++] = 0;
}

export function hexDigest(digest: Digest, bytes: Uint8Array, start: number, end: number): Span {
  const { initial, blockWords, resultWords, littleEndian, state, words } = digest;
  for (let index = 0; index < initial.length; index++) state[index] = initial[index];
  // The last eighth of the last block has the length in bits.
  const blockBytes = blockWords * 4;
  for (let from = start, isLast = false; !isLast; from += blockBytes) {
    isLast = end - from < blockBytes - (blockBytes >> 3);
    loadBlock(bytes, from, end, words, blockWords);
    if (littleEndian) for (let index = 0; index < blockWords; index++) words[index] = swapBytes(words[index]);
    if (isLast) {
      words[blockWords - (littleEndian ? 2 : 1)] = (end - start) << 3;
      words[blockWords - (littleEndian ? 1 : 2)] = (end - start) >>> 29;
    }
    digest.mix();
  }
  const result = newSpan(resultWords * 8);
  const view = newSpanWords();
  for (let index = 0, at = result.start; index < resultWords; index++, at += 8) {
    const word = littleEndian ? swapBytes(state[index]) : state[index];
    view.setInt32(at, hexDigits(word >>> 16));
    view.setInt32(at + 4, hexDigits(word & 0xffff));
  }
  return result;
}

const rotateLeft = (word: number, count: number): number => (word << count) | (word >>> (32 - count));

const FIRST_WORDS = [0x67452301, 0xefcdab89, 0x98badcfe, 0x10325476, 0xc3d2e1f0];

/** RFC 1321. */
export function md5Digest(): Digest {
  const sines = Int32Array.from({ length: 64 }, (_, step) => Math.floor(Math.abs(Math.sin(step + 1)) * 2 ** 32));
  const mixer: Mixer = (state, words) => () => {
    let a = state[0];
    let b = state[1];
    let c = state[2];
    let d = state[3];
    let step = 0;
    while (step < 16) {
      a = (b + rotateLeft((a + (d ^ (b & (c ^ d))) + words[step] + sines[step++]) | 0, 7)) | 0;
      d = (a + rotateLeft((d + (c ^ (a & (b ^ c))) + words[step] + sines[step++]) | 0, 12)) | 0;
      c = (d + rotateLeft((c + (b ^ (d & (a ^ b))) + words[step] + sines[step++]) | 0, 17)) | 0;
      b = (c + rotateLeft((b + (a ^ (c & (d ^ a))) + words[step] + sines[step++]) | 0, 22)) | 0;
    }
    while (step < 32) {
      a = (b + rotateLeft((a + (c ^ (d & (b ^ c))) + words[(5 * step + 1) & 15] + sines[step++]) | 0, 5)) | 0;
      d = (a + rotateLeft((d + (b ^ (c & (a ^ b))) + words[(5 * step + 1) & 15] + sines[step++]) | 0, 9)) | 0;
      c = (d + rotateLeft((c + (a ^ (b & (d ^ a))) + words[(5 * step + 1) & 15] + sines[step++]) | 0, 14)) | 0;
      b = (c + rotateLeft((b + (d ^ (a & (c ^ d))) + words[(5 * step + 1) & 15] + sines[step++]) | 0, 20)) | 0;
    }
    while (step < 48) {
      a = (b + rotateLeft((a + (b ^ c ^ d) + words[(3 * step + 5) & 15] + sines[step++]) | 0, 4)) | 0;
      d = (a + rotateLeft((d + (a ^ b ^ c) + words[(3 * step + 5) & 15] + sines[step++]) | 0, 11)) | 0;
      c = (d + rotateLeft((c + (d ^ a ^ b) + words[(3 * step + 5) & 15] + sines[step++]) | 0, 16)) | 0;
      b = (c + rotateLeft((b + (c ^ d ^ a) + words[(3 * step + 5) & 15] + sines[step++]) | 0, 23)) | 0;
    }
    while (step < 64) {
      a = (b + rotateLeft((a + (c ^ (b | ~d)) + words[(7 * step) & 15] + sines[step++]) | 0, 6)) | 0;
      d = (a + rotateLeft((d + (b ^ (a | ~c)) + words[(7 * step) & 15] + sines[step++]) | 0, 10)) | 0;
      c = (d + rotateLeft((c + (a ^ (d | ~b)) + words[(7 * step) & 15] + sines[step++]) | 0, 15)) | 0;
      b = (c + rotateLeft((b + (d ^ (c | ~a)) + words[(7 * step) & 15] + sines[step++]) | 0, 21)) | 0;
    }
    state[0] += a;
    state[1] += b;
    state[2] += c;
    state[3] += d;
  };
  return createDigest(
    { initial: Int32Array.from(FIRST_WORDS), blockWords: 16, resultWords: 4, littleEndian: true },
    mixer,
  );
}

const sha1Mixer: Mixer = (state, words) => () => {
  for (let step = 16; step < 80; step++)
    words[step] = rotateLeft(words[step - 3] ^ words[step - 8] ^ words[step - 14] ^ words[step - 16], 1);
  let a = state[0];
  let b = state[1];
  let c = state[2];
  let d = state[3];
  let e = state[4];
  for (let step = 0; step < 80; step++) {
    let mixed: number;
    if (step < 20) mixed = ((d ^ (b & (c ^ d))) + 0x5a827999) | 0;
    else if (step < 40) mixed = ((b ^ c ^ d) + 0x6ed9eba1) | 0;
    else if (step < 60) mixed = (((b & c) | (d & (b | c))) + (0x8f1bbcdc | 0)) | 0;
    else mixed = ((b ^ c ^ d) + (0xca62c1d6 | 0)) | 0;
    const next = (rotateLeft(a, 5) + mixed + e + words[step]) | 0;
    e = d;
    d = c;
    c = rotateLeft(b, 30);
    b = a;
    a = next;
  }
  state[0] += a;
  state[1] += b;
  state[2] += c;
  state[3] += d;
  state[4] += e;
};

/** FIPS 180-4. */
export function sha1Digest(): Digest {
  return createDigest(
    { initial: Int32Array.from(FIRST_WORDS), blockWords: 16, resultWords: 5, littleEndian: false },
    sha1Mixer,
  );
}
