import type { FunctionDefinition } from '../define.js';
import { operators } from './operators.js';
import { signFunctions } from './sign.js';

export const arithmeticFunctions: readonly FunctionDefinition[] = [...operators, ...signFunctions];
