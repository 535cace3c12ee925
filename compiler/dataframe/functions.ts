/** Spark's `functions`. */
export * from './wrappers/registry.generated.js';
export * from './wrappers/special.js';
