import { UNSUPPORTED_FEATURE } from '../../../runtime/values/conditions.js';
import {
  arrayType,
  containsType,
  type DataType,
  INT,
  isNested,
  STRING,
  structType,
} from '../../../runtime/values/types.js';
import { type Code, invoke, join, js, not } from '../../code/code.js';
import type { Context } from '../../code/context.js';
import type { Value } from '../../code/value.js';
import type { Expression } from '../../tree/expression.js';
import { referencesOf } from '../../tree/expression.js';
import { printType } from '../../tree/print.js';
import type { Binder } from '../../typing/binder.js';
import {
  ANY,
  defineFunction,
  exactly,
  type FunctionDefinition,
  firstArgument,
  laterArguments,
} from '../../typing/define.js';
import { firstArgumentOnly } from '../../typing/spelling.js';
import { onBytes, prepared, rangeOf, text } from '../string/common.js';
import { inferJsonType } from './infer.js';
import { describeOptions, flags, OPTIONS, PARSING, PRINTING, readOptions } from './options.js';
import { readSchema, SCHEMA, sampleOf, spellSchema } from './schemas.js';

const TEXT = exactly(STRING);

const READING = {
  ...PARSING,
  ...flags(
    'allowComments',
    'allowSingleQuotes',
    'allowUnquotedFieldNames',
    'allowNumericLeadingZeros',
    'allowNonNumericNumbers',
  ),
  ...flags('allowBackslashEscapingAnyCharacter', 'allowUnquotedControlChars'),
  ...flags('primitivesAsString', 'prefersDecimal', 'inferTimestamp', 'dropFieldIfAllNull'),
};

const WRITING = { ...PRINTING, ...flags('ignoreNullFields', 'pretty') };

/** The JsonIndex of a text. All the calls on one column read each of its texts once. */
function indexOf(context: Context, json: Value): Code {
  const range = join(rangeOf(json));
  const shared = json.bytes.shared?.('JsonIndex');
  if (shared) return js`${shared}.loadOnce(${range})`;
  return js`${context.scratch('json index', js`new ${invoke('JsonIndex')}`)}.load(${range})`;
}

/** The STRING of a Span that may be null, and may lie in the bytes of `json`. */
function textFound(context: Context, json: Value, span: Code): Value {
  const found = context.constant('found', span);
  return context.merge(STRING, true, (set) =>
    context.if(js`${found} !== null`, () => {
      const part = context.fromSpan(found);
      // Bytes that were made for this call are overwritten by the next.
      set(onBytes(json) ? part : part.toCode());
    }),
  );
}

function checkNested(type: DataType, binder: Binder): void {
  if (!isNested(type))
    binder.mismatch('INVALID_JSON_SCHEMA', `${binder.name} needs a STRUCT, an ARRAY or a MAP, not ${printType(type)}.`);
}

const hasKey = (type: DataType, test: (key: DataType) => boolean): boolean =>
  containsType(type, (each) => each.kind === 'map' && test(each.key));

const fromJson = defineFunction({
  name: 'from_json',
  summary:
    'Reads `json` as the constant `schema`, with a map of `options` if given. What does not fit is NULL, or an error if `mode` is FAILFAST.',
  example: [`from_json('{"a": 1, "b": "x"}', 'a INT, b INT')`, '{1, null}'],
  differences: describeOptions(READING),
  spelling: (call) => (call.kindOf() === 'map' ? 'entries' : firstArgumentOnly(call)),
  takesText: laterArguments,
  takesOptions: true,
  signature: {
    args: [TEXT, SCHEMA],
    optional: [OPTIONS],
    returns([, schema, options], binder) {
      const type = readSchema(schema, () => readOptions(READING, options, binder.settings), binder);
      checkNested(type, binder);
      if (hasKey(type, ({ kind }) => kind !== 'string'))
        binder.mismatch('INVALID_JSON_MAP_KEY_TYPE', 'The keys of a MAP in JSON must be STRING.', schema);
      return type;
    },
    nullable: true,
  },
  emit: (context, [json], { args, type, settings }) =>
    js`${context.hoist('read json', invoke('createJsonReader', type, readOptions(READING, args[2], settings)))}(${json}, ${indexOf(context, json)})`,
});

/** Spark spells out a nested key only if it is constant, or a struct of plain values that was built on the spot. */
function hasUnspeltKey(value: Expression, binder: Binder): boolean {
  if (!hasKey(value.type, isNested) || binder.isConstant(value)) return false;
  const holdsCollection = (key: DataType) => containsType(key, ({ kind }) => kind === 'array' || kind === 'map');
  return hasKey(value.type, holdsCollection) || referencesOf(value).some(({ type }) => isNested(type));
}

function checkWritable([value, options]: readonly Expression[], binder: Binder): DataType {
  const { type } = value;
  readOptions(WRITING, options, binder.settings);
  if (type.kind !== 'void') checkNested(type, binder);
  if (hasKey(type, (key) => containsType(key, ({ kind }) => kind === 'binary'))) {
    binder.fail(UNSUPPORTED_FEATURE, 'A BINARY key has no form in JSON. Apply base64 or hex with transform_keys.');
  }
  if (hasUnspeltKey(value, binder))
    binder.fail(UNSUPPORTED_FEATURE, 'A nested key has no form in JSON. Apply to_json to it with transform_keys.');
  return STRING;
}

const toJson = defineFunction({
  name: 'to_json',
  summary: 'A struct, an array or a map as JSON, with a map of `options` if given. Fields that are NULL are left out.',
  example: ["to_json(named_struct('a', array(1.5D), 'b', NULL))", '{"a":[1.5]}'],
  differences: `A BINARY key is refused, and so is a nested key for which Spark would write a memory address or raw words. ${describeOptions(WRITING)}`,
  spelling: firstArgumentOnly,
  takesOptions: true,
  signature: { args: [ANY], optional: [OPTIONS], returns: checkWritable },
  emit: (context, [value], { args, settings }) =>
    js`${context.hoist('write json', invoke('createJsonWriter', value.type, readOptions(WRITING, args[1], settings)))}(${value})`,
});

const schemaOfJson = defineFunction({
  name: 'schema_of_json',
  summary: 'The schema of the constant `json`, as text that `from_json` takes. It has the same `options`.',
  example: [`schema_of_json('{"a": [1, 2.5]}')`, 'STRUCT<a: ARRAY<DOUBLE>>'],
  differences: 'An object that repeats a key is refused.',
  spelling: firstArgumentOnly,
  takesText: firstArgument,
  takesOptions: true,
  signature: { args: [{ constant: TEXT }], optional: [OPTIONS] },
  rewrite: ([sample, options], binder) =>
    text(spellSchema(inferJsonType(sampleOf(sample, binder), readOptions(READING, options, binder.settings)))),
});

const getJsonObject = defineFunction({
  name: 'get_json_object',
  summary:
    "The part of `json` at `path`, which is `$` followed by steps such as `.key`, `['key']`, `[0]` and `[*]`. NULL if there is none.",
  example: [`get_json_object('{"a": [{"b": 1}, {"b": 2}]}', '$.a[*].b')`, '[1,2]'],
  takesText: laterArguments,
  signature: { args: [TEXT, TEXT], returns: STRING, nullable: true },
  emit(context, [json, path]) {
    const steps = prepared(context, 'json path', 'compileJsonPath', path);
    return textFound(context, json, js`${steps}.find(${indexOf(context, json)})`);
  },
});

const jsonArrayLength = defineFunction({
  name: 'json_array_length',
  summary: 'The number of elements if `json` is an array, else NULL.',
  example: ["json_array_length('[1, [2, 3]]')", '2'],
  signature: { args: [TEXT], returns: INT, nullable: true },
  emit: (context, [json]) => invoke('jsonArrayLength', indexOf(context, json)),
});

const jsonObjectKeys = defineFunction({
  name: 'json_object_keys',
  summary: 'The keys if `json` is an object, else NULL.',
  example: [`json_object_keys('{"a": 1, "b": {"c": 2}}')`, '[a, b]'],
  signature: { args: [TEXT], returns: arrayType(STRING), nullable: true },
  emit: (context, [json]) => invoke('jsonObjectKeys', indexOf(context, json)),
});

const jsonTuple = defineFunction({
  name: 'json_tuple',
  summary: 'The one row of the generator, as an array for `inline`.',
  internal: true,
  takesText: laterArguments,
  signature: {
    args: [ANY, ANY],
    rest: ANY,
    returns(args, binder) {
      if (args.some(({ type }) => type.kind !== 'string'))
        binder.mismatch('NON_STRING_TYPE', 'json_tuple takes only strings.');
      return arrayType(
        structType(args.slice(1).map((_, index) => ({ name: `c${index}`, type: STRING, nullable: true }))),
        false,
      );
    },
    nullable: false,
  },
  emitLazily(context, { args }) {
    const [json] = args.map((each) => context.evaluate(each));
    const index = context.variable('json', null);
    const load = (): void => context.line(js`${index} = ${indexOf(context, json)};`);
    if (json.isNull) context.if(not(json.isNull), load);
    else load();
    const field = (name: Expression): Value =>
      context.whenPresent([args[0], name], STRING, ([, key]) =>
        textFound(context, json, invoke('jsonField', index, prepared(context, 'json key', 'compileJsonKey', key))),
      );
    return js`[${args.slice(1).map((name) => field(name).orNull)}]`;
  },
});

export const jsonFunctions: readonly FunctionDefinition[] = [
  fromJson,
  toJson,
  schemaOfJson,
  getJsonObject,
  jsonArrayLength,
  jsonObjectKeys,
  jsonTuple,
];
