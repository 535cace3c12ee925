export { type ParquetScan, readParquet, readParquetFooter } from './read/index.js';
export { encodeParquet } from './write/index.js';
