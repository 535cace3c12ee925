/** Spark's Murmur3. Unlike the standard one, it gives each trailing byte, sign-extended, a round of its own. */

export function murmurScramble(word: number): number {
  const mixed = Math.imul(word, 0xcc9e2d51);
  return Math.imul((mixed << 15) | (mixed >>> 17), 0x1b873593);
}

export function murmurRound(hash: number, word: number): number {
  const mixed = hash ^ murmurScramble(word);
  return (Math.imul((mixed << 13) | (mixed >>> 19), 5) + (0xe6546b64 | 0)) | 0;
}

export function murmurAvalanche(state: number, length: number): number {
  let hash = state ^ length;
  hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
  return hash ^ (hash >>> 16);
}

export function hashInt(value: number, seed: number): number {
  return murmurAvalanche(murmurRound(seed, value), 4);
}

export function hashLong(low: number, high: number, seed: number): number {
  return murmurAvalanche(murmurRound(murmurRound(seed, low), high), 8);
}

export function hashBytes(bytes: Uint8Array, start: number, end: number, seed: number): number {
  let hash = seed;
  let at = start;
  for (; at + 4 <= end; at += 4) {
    hash = murmurRound(hash, bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16) | (bytes[at + 3] << 24));
  }
  for (; at < end; at++) hash = murmurRound(hash, (bytes[at] << 24) >> 24);
  return murmurAvalanche(hash, end - start);
}
