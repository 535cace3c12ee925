import type { FunctionDefinition } from '../define.js';

export const arrayFunctions: readonly FunctionDefinition[] = [];
