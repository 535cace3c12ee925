export { definePipeline, runIfMain } from './pipeline.js';
