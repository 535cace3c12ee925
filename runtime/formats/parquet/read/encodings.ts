/** Streams a page's stored values into vectors with no nulls. A rarer encoding is rewritten as PLAIN first. */
import type { ArrayKind } from '../../../batch/memory.js';
import type { FixedValues, Vector } from '../../../batch/vector.js';
import type { At, Region } from '../../assembly/heap.js';
import { Encoding } from '../format.js';
import { damaged, Unreadable } from './errors.js';
import type { HybridDecoder } from './hybrid.js';
import { after, type Page } from './pages.js';
import type { FileLeaf } from './schema.js';
import { fill, type Span, type Workspace } from './workspace.js';

/** The next `count` values, lent. INT96 and FIXED_LEN_BYTE_ARRAY come as bytes with no offsets. */
export type ValueReader = (count: number) => Vector;

const NUMBER_ARRAYS: Readonly<Record<string, ArrayKind<FixedValues>>> = {
  INT32: Int32Array,
  INT64: BigInt64Array,
  FLOAT: Float32Array,
  DOUBLE: Float64Array,
};

function tooShort(): never {
  damaged('a page has too few values');
}

function booleanReader(work: Workspace, page: Span): ValueReader {
  let done = 0;
  return (count) => {
    if (done + count > page.size * 8) tooShort();
    const size = Math.ceil(count / 8);
    const target = work.lend(size);
    work.heap.loops.copyBits(page.at, done, count, target);
    done += count;
    return { values: work.view(Uint8Array, target, size) };
  };
}

function byteArrayReader(work: Workspace, page: Span): ValueReader {
  const end = page.at + page.size;
  let { at } = page;
  return (count) => {
    if (at + count * 4 > end) tooShort();
    const [list, target] = [work.lendList(count + 1), work.lend(end - at)];
    at = work.heap.loops.splitStrings(at, end, count, list.at, target) >>> 0 || tooShort();
    const offsets = work.heap.items(list);
    return { values: work.view(Uint8Array, target, offsets[count]), offsets };
  };
}

export function plainReader(work: Workspace, { physical, width }: FileLeaf, page: Span): ValueReader {
  if (physical === 'BOOLEAN') return booleanReader(work, page);
  if (physical === 'BYTE_ARRAY') return byteArrayReader(work, page);
  const kind = NUMBER_ARRAYS[physical];
  let next = page.at;
  return (count) => {
    const [start, size] = [next, count * width];
    next += size;
    if (next > page.at + page.size) tooShort();
    if (!kind) return { values: work.view(Uint8Array, start, size) };
    const aligned = start % width === 0 ? start : work.lend(size);
    if (aligned !== start) work.heap.bytes.copyWithin(aligned, start, next);
    return { values: work.view(kind, aligned, count) };
  };
}

function malformedDeltas(): never {
  damaged('a page has malformed deltas');
}

function countDeltas({ heap }: Workspace, page: Span, maxCount: number): number {
  const count = heap.loops.countDeltas(page.at);
  return count <= maxCount ? count : malformedDeltas();
}

/** Gives what follows the deltas. */
function unpackDeltas({ heap }: Workspace, page: Span, words: number, count: number, target: At): Span {
  const end = heap.loops.unpackDeltas(page.at, page.at + page.size, words, count, target) >>> 0 || malformedDeltas();
  return after(page, end - page.at);
}

function fromDeltaIntegers(work: Workspace, { width }: FileLeaf, page: Page, target: Region): Span {
  const count = countDeltas(work, page.values, page.count);
  const plain = fill(target, count * width);
  unpackDeltas(work, page.values, width / 4, count, plain.at);
  return plain;
}

function fromDeltaStrings(work: Workspace, { physical }: FileLeaf, page: Page, target: Region): Span {
  const count = countDeltas(work, page.values, page.count);
  let rest = page.values;
  const readLengths = (): At => {
    if (countDeltas(work, rest, count) !== count) malformedDeltas();
    const lengths = work.lend(count * 4);
    rest = unpackDeltas(work, rest, 1, count, lengths);
    return lengths;
  };
  const prefixes = page.encoding === Encoding.deltaByteArray ? readLengths() : 0;
  const suffixes = readLengths();
  const size = work.heap.loops.measureDeltaStrings(prefixes, suffixes, count, rest.size);
  if (size < 0) malformedDeltas();
  const header = physical === 'BYTE_ARRAY' ? 4 : 0;
  const plain = fill(target, size + count * header);
  work.heap.loops.joinDeltaStrings(prefixes, suffixes, count, rest.at, header, plain.at);
  return plain;
}

function fromByteStreams({ heap }: Workspace, { width }: FileLeaf, { values }: Page, target: Region): Span {
  if (values.size % width !== 0) damaged('a page has the wrong size');
  const plain = fill(target, values.size);
  heap.loops.joinStreams(values.at, width, values.size / width, plain.at);
  return plain;
}

function rewriterFor({ physical, width }: FileLeaf, encoding: number) {
  const isDeltaStrings = encoding === Encoding.deltaByteArray || encoding === Encoding.deltaLengthByteArray;
  if (isDeltaStrings && (physical === 'BYTE_ARRAY' || physical === 'FIXED_LEN_BYTE_ARRAY')) return fromDeltaStrings;
  if (encoding === Encoding.deltaBinaryPacked && (physical === 'INT32' || physical === 'INT64'))
    return fromDeltaIntegers;
  if (encoding === Encoding.byteStreamSplit && width > 0) return fromByteStreams;
  throw new Unreadable(`encoding number ${encoding} is not supported for ${physical}`);
}

/** For every encoding but the dictionary ones. The reader has `runs` and `rewritten` to itself. */
export function valueReader(
  work: Workspace,
  leaf: FileLeaf,
  page: Page,
  runs: HybridDecoder,
  rewritten: Region,
): ValueReader {
  const { encoding, values } = page;
  if (encoding === Encoding.plain || values.size === 0) return plainReader(work, leaf, values);
  if (encoding === Encoding.rle && leaf.physical === 'BOOLEAN') {
    runs.start(after(values, 4), 1);
    return (count) => ({ values: runs.readBits(count).bitmap });
  }
  return plainReader(work, leaf, rewriterFor(leaf, encoding)(work, leaf, page, rewritten));
}
