import type { FunctionDefinition } from '../define.js';
import { substring,left,right,overlay,substringIndex,splitPart,ltrim,rtrim,trim,btrim } from './slices.js';
import { length,octetLength,bitLength,contains,startsWith,endsWith,instr,locate,locateFrom,findInSet,levenshtein,luhnCheck } from './search.js';
import { concat,concatWs,elt,repeat,space,lpad,rpad,reverse } from './build.js';
import { upper,lower,initcap,ascii,chr,replace,translate,quote,soundex,mask } from './characters.js';
import { encode,decodeBytes,decode,base64,unbase64,strictBase64,invalidBinary,toBinaryStrictly,tryToBinary,isValidUtf8,makeValidUtf8,validateUtf8,tryValidateUtf8 } from './encodings.js';
import { formatString,formatNumber,toNumber,tryToNumber,decimalToChar,toChar } from './formats.js';

export const stringFunctions: readonly FunctionDefinition[] = [substring,left,right,overlay,substringIndex,splitPart,ltrim,rtrim,trim,btrim,length,octetLength,bitLength,contains,startsWith,endsWith,instr,locate,locateFrom,findInSet,levenshtein,luhnCheck,concat,concatWs,elt,repeat,space,lpad,rpad,reverse,upper,lower,initcap,ascii,chr,replace,translate,quote,soundex,mask,encode,decodeBytes,decode,base64,unbase64,strictBase64,invalidBinary,toBinaryStrictly,tryToBinary,isValidUtf8,makeValidUtf8,validateUtf8,tryValidateUtf8,formatString,formatNumber,toNumber,tryToNumber,decimalToChar,toChar,];
