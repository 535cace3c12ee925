export { type ParquetScan, readParquet, readParquetFooter } from './read/index.js';
