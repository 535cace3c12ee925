import type { FunctionDefinition } from '../define.js';

export const lambdaFunctions: readonly FunctionDefinition[] = [];
