/** CSV, JSON and text sources at build time: their options, their inferred schemas and their readers. */
export { emitTextReader, toleratesFaults } from './emit-reader.js';
export { inferTextSchema } from './infer.js';
export { checkTextOptions, checkTextWritable, isTextFormat, textLayoutOf, textPrefix } from './options.js';
