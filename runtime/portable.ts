/** `partex/runtime` where there is no Node. Row-processors and partitioners work, and a pipeline's module only loads. */
import { UNSUPPORTED_FEATURE } from './values/conditions.js';
import { fail } from './values/error.js';
import { checkRuntimeInterface } from './values/interface.js';

export * from './batch/index.js';
export { keepOnError, pickColumns } from './batch/kernel-factories.js';
export { oncePerEntry } from './batch/per-entry.js';
export { definePartitioners } from './tables/partitioner.js';
export * from './values/retired.js';

function needsNode(): never {
  fail(UNSUPPORTED_FEATURE, 'Running a pipeline needs Node. Bundle for it with the platform node.');
}

export function definePipeline(plan: { readonly runtimeInterface: number }) {
  checkRuntimeInterface(plan.runtimeInterface);
  return { run: async () => needsNode(), stream: needsNode };
}

/** What only a running pipeline would use. */
function unused(): void {}

export { unused as csvReader, unused as jsonReader, unused as lineReader, unused as runIfMain };
