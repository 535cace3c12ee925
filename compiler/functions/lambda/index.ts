import type { FunctionDefinition } from '../define.js';
import { arrayLambdas } from './arrays.js';
import { mapLambdas } from './maps.js';

export const lambdaFunctions: readonly FunctionDefinition[] = [...arrayLambdas, ...mapLambdas];
