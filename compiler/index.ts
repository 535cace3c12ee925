export { PartexError } from '../runtime/values/error.js';
export { type Compiled, type CompileOptions, compile, type Processor } from './compile.js';
export * from './dataframe/index.js';
export { type EvaluateOptions, evaluate } from './evaluate.js';
