import type { FunctionDefinition } from '../define.js';

export const bitwiseFunctions: readonly FunctionDefinition[] = [];
