import type { FunctionDefinition } from '../define.js';

export const csvFunctions: readonly FunctionDefinition[] = [];
