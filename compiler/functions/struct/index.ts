import type { FunctionDefinition } from '../define.js';

export const structFunctions: readonly FunctionDefinition[] = [];
