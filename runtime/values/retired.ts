/** Helpers that a release had. Without their names, Node would refuse its modules before they could ask to be rebuilt. */
import { checkRuntimeInterface } from './interface.js';

function retired(): void {
  checkRuntimeInterface(1);
}

export {
  retired as arrayInsert,
  retired as arrayItem,
  retired as arraySlice,
  retired as bytesContain,
  retired as copyField,
  retired as copyJsonString,
  retired as copyQuoted,
  retired as digitsAt,
  retired as elementAt,
  retired as flattenArrays,
  retired as hasLeadingZero,
  retired as jsonAtPath,
  retired as jsonFields,
  retired as looksBlank,
  retired as md5Hex,
  retired as scanBoolean,
  retired as scanDate,
  retired as scanDecimal,
  retired as scanDouble,
  retired as scanFloat,
  retired as scanInt,
  retired as scanLong,
  retired as scanTimestamp,
  retired as sha1Hex,
  retired as sha2Hex,
  retired as skipField,
  retired as skipJsonValue,
  retired as skipQuoted,
  retired as storeDate,
  retired as storeTimestamp,
  retired as zipArrays,
};
