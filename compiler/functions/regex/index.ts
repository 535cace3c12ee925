import type { FunctionDefinition } from '../define.js';

export const regexFunctions: readonly FunctionDefinition[] = [];
