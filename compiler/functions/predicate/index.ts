import type { FunctionDefinition } from '../define.js';
import { equals,nullSafeEquals,less,atMost,greater,atLeast,between } from './comparison.js';
import { inList } from './in.js';
import { and,or,negation,isnull,isnotnull,isnan } from './logic.js';

export const predicateFunctions: readonly FunctionDefinition[] = [equals,nullSafeEquals,less,atMost,greater,atLeast,between,inList,and,or,negation,isnull,isnotnull,isnan,];
