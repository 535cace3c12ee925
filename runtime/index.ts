/** `partex/runtime`: private to generated code. */
export * from './engine/index.js';
export * from './formats/index.js';
export { keepOnError } from './pruning/keep-on-error.js';
export * from './values/index.js';
