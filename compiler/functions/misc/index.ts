import type { FunctionDefinition } from '../define.js';
import { assertTrue, raiseError, typeOf } from './checks.js';

export const miscFunctions: readonly FunctionDefinition[] = [typeOf, raiseError, assertTrue];
