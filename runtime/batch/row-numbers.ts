let ascending: Int32Array | undefined;

/** 0, 1, 2 ... `count - 1`, in shared memory that nobody may change. */
export function firstRows(count: number): Int32Array {
  if (ascending === undefined || ascending.length < count) {
    ascending = new Int32Array(count * 2);
    for (let row = 0; row < ascending.length; row++) ascending[row] = row;
  }
  return ascending.subarray(0, count);
}
