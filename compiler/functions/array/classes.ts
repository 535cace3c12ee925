import { arrayType, INT, isIntegral, VOID } from '../../../runtime/values/types.js';
import type { TypeClass } from '../define.js';

export const ARRAY_OR_NULL: TypeClass = {
  description: 'an ARRAY',
  accepts: ({ kind }) => kind === 'array',
  fallback: arrayType(VOID),
};

/** A position in an array. Spark takes neither a BIGINT nor a bare NULL. */
export const SMALL_INTEGER: TypeClass = {
  description: 'an INT',
  accepts: ({ kind }) => kind === 'int',
  convert: (type) => (isIntegral(type) && type.kind !== 'bigint' ? INT : undefined),
};
