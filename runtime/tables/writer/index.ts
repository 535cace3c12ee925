export { TableWriter } from './table-writer.js';
