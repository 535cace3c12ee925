/** The pure helpers that generated code calls. Nothing here needs Node. */
export * from '../batch/bytes-builder.js';
export * from '../batch/datums.js';
export * from '../batch/gather.js';
export * from '../batch/vector.js';
export * from './collections/index.js';
export * from './compare.js';
export * from './datetime/index.js';
export * from './error.js';
export * from './interface.js';
export * from './numeric/index.js';
export * from './text/index.js';
export * from './utf8.js';
