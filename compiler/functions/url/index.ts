import type { FunctionDefinition } from '../define.js';

export const urlFunctions: readonly FunctionDefinition[] = [];
