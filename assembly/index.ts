/**
 * Loops that are the same for every schema, in AssemblyScript. They keep no state between calls and allocate nothing. Each may read or
 * overwrite 32 bytes past the end of what it is given. runtime/formats/assembly/heap.ts declares them to their callers.
 */
export * from './bounds';
export { splitCsv } from './csv';
export { buildDictionary, numberKeys } from './dictionary';
export * from './encodings';
export * from './frames';
export { addMember, splitJson } from './json';
export * from './keys';
export * from './levels';
export { splitLines } from './lines';
export { packBits, plainSize, writeBigEndian, writeHybrid, writeStrings } from './pages';
export * from './pool';
export {
  countRows,
  gatherBytes,
  gatherFlags,
  gatherOffsets,
  gatherWords,
  listEntries,
  narrowDecimals,
  packFlags,
  scatterRows,
  shiftOffsets,
  unpackFlags,
  unpackWords,
} from './rows';
export * from './runs';
export * from './snappy';
export * from './sort';
export { flagSpans, joinSpans, measureSpans, readValues, shiftTimes } from './spans';
export * from './values';
