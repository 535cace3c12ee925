/** Between a bigint and its two int32 halves, through memory, which optimized code does without allocating. */

const whole = /* @__PURE__ */ new BigInt64Array(1);
const halves = /* @__PURE__ */ (() => new Int32Array(whole.buffer))();

export function joinHalves(low: number, high: number): bigint {
  halves[0] = low;
  halves[1] = high;
  return whole[0];
}

/** Returns the low half. `highHalf` then gives the other. */
export function splitHalves(value: bigint): number {
  whole[0] = value;
  return halves[0];
}

export function highHalf(): number {
  return halves[1];
}
