export { definePipeline } from './pipeline.js';
