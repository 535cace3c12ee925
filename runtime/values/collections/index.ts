export { createCsvReader } from '../records/from-csv.js';
export { createJsonReader } from '../records/from-json.js';
export { JsonIndex } from '../records/json-index.js';
export {
  compileJsonKey,
  compileJsonPath,
  jsonArrayLength,
  jsonField,
  jsonObjectKeys,
} from '../records/json-lookups.js';
export { createCsvWriter } from '../records/to-csv.js';
export { createJsonWriter } from '../records/to-json.js';
export * from './arrays.js';
export * from './equality.js';
export * from './maps.js';
export * from './sequences.js';
export * from './size.js';
