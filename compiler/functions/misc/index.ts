import type { FunctionDefinition } from '../define.js';
import { typeOf,raiseError,assertTrue } from './checks.js';

export const miscFunctions: readonly FunctionDefinition[] = [typeOf,raiseError,assertTrue,];
