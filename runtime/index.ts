/** `partex/runtime`: private to generated code. */

export * from './batch/index.js';
export { keepOnError, pickColumns } from './batch/kernel-factories.js';
export { oncePerEntry } from './batch/per-entry.js';
export { runIfMain } from './command/entry.js';
export { definePipeline } from './engine/pipeline.js';
export * from './formats/index.js';
export { definePartitioners } from './tables/partitioner.js';
export * from './values/retired.js';
