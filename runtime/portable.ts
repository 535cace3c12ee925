/** `partex/runtime` where there is no Node. Row-processors and partitioners work, and a pipeline's module only loads. */
import { UNSUPPORTED_FEATURE } from './values/conditions.js';
import { fail } from './values/error.js';
import { checkRuntimeInterface } from './values/interface.js';

export * from './batch/index.js';
export { keepOnError, pickColumns } from './batch/kernel-factories.js';
export { oncePerEntry } from './batch/per-entry.js';
export { definePartitioners } from './tables/partitioner.js';

function needsNode(): never {
  fail(UNSUPPORTED_FEATURE, 'Running a pipeline needs Node. Bundle for it with the platform node.');
}

export function definePipeline(plan: { readonly runtimeInterface: number }) {
  checkRuntimeInterface(plan.runtimeInterface);
  return { run: async () => needsNode(), stream: needsNode };
}

/** What only a running pipeline would use. */
function unused(): void {}

export {
  unused as copyField,
  unused as copyJsonString,
  unused as copyQuoted,
  unused as csvReader,
  unused as digitsAt,
  unused as hasLeadingZero,
  unused as jsonReader,
  unused as lineEnd,
  unused as lineReader,
  unused as looksBlank,
  unused as runIfMain,
  unused as scanBoolean,
  unused as scanDate,
  unused as scanDecimal,
  unused as scanDouble,
  unused as scanFloat,
  unused as scanInt,
  unused as scanLong,
  unused as scanTimestamp,
  unused as skipField,
  unused as skipJsonValue,
  unused as skipQuoted,
  unused as skipSpace,
  unused as storeDate,
  unused as storeTimestamp,
};
