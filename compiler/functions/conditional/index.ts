import type { FunctionDefinition } from '../define.js';
import { when,ifThenElse,coalesce,nanvl } from './branches.js';
import { nvl,nvl2,nullif,nullifzero,zeroifnull } from './nulls.js';

export const conditionalFunctions: readonly FunctionDefinition[] = [when,ifThenElse,coalesce,nanvl,nvl,nvl2,nullif,nullifzero,zeroifnull,];
