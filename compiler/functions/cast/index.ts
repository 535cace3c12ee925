import type { FunctionDefinition } from '../define.js';

export const castFunctions: readonly FunctionDefinition[] = [];
