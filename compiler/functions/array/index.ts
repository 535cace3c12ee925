import type { FunctionDefinition } from '../define.js';
import { buildingFunctions } from './build.js';
import { comparingFunctions } from './order.js';
import { searchingFunctions } from './search.js';

export const arrayFunctions: readonly FunctionDefinition[] = [
  ...buildingFunctions,
  ...searchingFunctions,
  ...comparingFunctions,
];
