import type { FunctionDefinition } from '../define.js';

export const mapFunctions: readonly FunctionDefinition[] = [];
