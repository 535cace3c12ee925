export { PartexError } from '../runtime/values/error.js';
