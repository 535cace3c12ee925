import type { FunctionDefinition } from '../define.js';

export const arithmeticFunctions: readonly FunctionDefinition[] = [];
