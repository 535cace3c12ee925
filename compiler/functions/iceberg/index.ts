import type { FunctionDefinition } from '../define.js';

export const icebergFunctions: readonly FunctionDefinition[] = [];
