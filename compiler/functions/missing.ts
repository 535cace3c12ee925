/** Spark's functions that we lack, so that each is refused by name and not taken for a misspelling. */
import { UNSUPPORTED_FEATURE } from '../../runtime/conditions/common.js';
import { UNRESOLVED_ROUTINE } from '../../runtime/conditions/expressions.js';
import { subCondition } from '../../runtime/values/error.js';
import { didYouMean } from '../analyze/expression/suggest.js';
import { CompileError, type Span } from '../tree/source.js';
import { allDefinitions } from './lookup.js';

export const LEFT_OUT: Readonly<Record<string, RegExp>> = {
  XML: /^(xpath(_(boolean|double|float|int|long|number|short|string))?|(from|to|schema_of)_xml)$/,
  variant: /^((try_)?(parse_json|variant_get)|is_variant_null|to_variant_object|schema_of_variant(_agg)?|variant_explode(_outer)?)$/,
  geospatial: /^st_\w+$/,
  sketch: /^((hll|theta|kll|bitmap)_\w+|approx_top_k\w*|count_min_sketch)$/,
  Avro: /^(from|to|schema_of)_avro$/,
  Protobuf: /^(from|to)_protobuf$/,
  collation: /^(collate|collation|collations)$/,
  TIME: /^(current_time|make_time|(try_)?to_time|time_(diff|trunc))$/,
  encryption: /^(try_)?aes_(en|de)crypt$/,
  'JVM reflection': /^((try_)?reflect|java_method)$/,
  'sentence splitting': /^sentences$/,
  window: /^(row_number|(dense_|percent_)?rank|ntile|lag|lead|cume_dist|nth_value|window|window_time|session_window)$/,
  'Spark session': /^(current_(catalog|database|schema|user)|(session_)?user|version|input_file_block_(length|start))$/,
};

export function unknownFunction(name: string, span: Span | undefined): CompileError {
  const [area] = Object.entries(LEFT_OUT).find(([, pattern]) => pattern.test(name)) ?? [];
  if (area) {
    const condition = subCondition(UNSUPPORTED_FEATURE, 'FUNCTION');
    return new CompileError(condition, `${name} is not supported: partex has no ${area} functions.`, span);
  }
  const names = [...allDefinitions()].flatMap(([known, { internal }]) => (internal ? [] : known));
  return new CompileError(UNRESOLVED_ROUTINE, `There is no function ${name}.`, span, didYouMean(name, names));
}
