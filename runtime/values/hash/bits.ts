/** The bits that Spark hashes for a value that is not an integer. -0.0 counts as 0.0, and all NaNs as one. */

const words = /* @__PURE__ */ new Int32Array(2);
const floats = /* @__PURE__ */ (() => new Float32Array(words.buffer))();
const doubles = /* @__PURE__ */ (() => new Float64Array(words.buffer))();

export function hashedFloat(value: number): number {
  floats[0] = value + 0;
  return Number.isNaN(value) ? 0x7fc00000 : words[0];
}

export function hashedDoubleLow(value: number): number {
  doubles[0] = value + 0;
  return Number.isNaN(value) ? 0 : words[0];
}

export function hashedDoubleHigh(value: number): number {
  doubles[0] = value + 0;
  return Number.isNaN(value) ? 0x7ff80000 : words[1];
}

/** Two's complement, most significant first, in the fewest bytes: Java's `BigInteger.toByteArray`. */
export function minimalBytes(value: bigint): Uint8Array {
  const bytes: number[] = [];
  let rest = value;
  do {
    bytes.push(Number(BigInt.asIntN(8, rest)));
    rest >>= 8n;
  } while (rest !== (bytes[bytes.length - 1] < 0 ? -1n : 0n));
  return Uint8Array.from(bytes.reverse());
}
