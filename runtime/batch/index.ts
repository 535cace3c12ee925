/** All that a row-processor calls. */
export * from '../values/index.js';
export * from './bytes-builder.js';
export * from './datums.js';
export * from './gather.js';
export * from './kernel.js';
export { PeriodLabels } from './period-labels.js';
export * from './processor.js';
export * from './text-columns.js';
export * from './vector.js';
