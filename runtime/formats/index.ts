/** What generated modules call. */
export { csvReader } from './csv/reader.js';
export { jsonReader } from './json/reader.js';
export { lineReader } from './text/lines.js';
