import type { FunctionDefinition } from '../define.js';
import { like,ilike } from './like.js';
import { rlike,regexpExtract,regexpExtractAll,regexpCount,regexpSubstr,regexpInstr,regexpReplace,split } from './patterns.js';

export const regexFunctions: readonly FunctionDefinition[] = [like,ilike,rlike,regexpExtract,regexpExtractAll,regexpCount,regexpSubstr,regexpInstr,regexpReplace,split,];
