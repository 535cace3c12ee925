import type { FunctionDefinition } from '../define.js';
import { sparkPartitionId,monotonicallyIncreasingId,inputFileName } from './ids.js';
import { rand,randn,uuid,shuffle,randstr,uniform } from './random.js';

export const partitionFunctions: readonly FunctionDefinition[] = [sparkPartitionId,monotonicallyIncreasingId,inputFileName,rand,randn,uuid,shuffle,randstr,uniform,];
