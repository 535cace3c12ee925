/** `partex/runtime`: private to generated code. */
export * from './engine/index.js';
export * from './formats/index.js';
export * from './values/index.js';
