import { type DataType, mapType } from '../../../runtime/values/types.js';
import { type Code, invoke, js } from '../../code/code.js';
import type { Context } from '../../code/context.js';
import { forEachIndex } from '../../code/elements.js';
import type { Value } from '../../code/value.js';
import type { Expression } from '../../tree/expression.js';
import { printType } from '../../tree/print.js';
import type { Binder } from '../../typing/binder.js';
import { castMayGiveNull, widerType } from '../../typing/coercion.js';
import { ANY_MAP, defineFunction, type FunctionDefinition, typeOfArgument } from '../../typing/define.js';
import { castMembers, checkedMapType, firstIsNullable, keyOf, partOf } from '../array/arguments.js';
import { applyTo, checkPredicate, collect, lambdaOf, overCollections } from './loops.js';

const MAP_AND_LAMBDA = [ANY_MAP, lambdaOf(([map]) => [keyOf(map), partOf(map)])];

const entryAt = (map: Value, index: Code): Code[] => [js`${map}.keys[${index}]`, js`${map}.values[${index}]`];

function collectEntries(context: Context, map: Value, lambda: Expression): Code {
  return collect(context, js`${map}.keys.length`, lambda, (index) => entryAt(map, index));
}

const transformKeys = defineFunction({
  name: 'transform_keys',
  summary: '`map` with the keys that `(k, v) -> …` gives.',
  example: ["transform_keys(map('a', 1), (k, v) -> upper(k))", '{A -> 1}'],
  signature: {
    args: MAP_AND_LAMBDA,
    returns: ([map, lambda], binder) => checkedMapType(lambda.type, partOf(map), binder),
    nullable: firstIsNullable,
  },
  emitLazily: overCollections(1, (context, [map], [lambda]) =>
    invoke('buildMap', collectEntries(context, map, lambda), js`${map}.values`),
  ),
});

const transformValues = defineFunction({
  name: 'transform_values',
  summary: '`map` with the values that `(k, v) -> …` gives.',
  example: ["transform_values(map('a', 1), (k, v) -> v + 1)", '{a -> 2}'],
  signature: {
    args: MAP_AND_LAMBDA,
    returns: ([map, lambda]) => mapType(keyOf(map).type, lambda.type, lambda.nullable),
    nullable: firstIsNullable,
  },
  emitLazily: overCollections(
    1,
    (context, [map], [lambda]) => js`${{ keys: js`${map}.keys`, values: collectEntries(context, map, lambda) }}`,
  ),
});

const mapFilter = defineFunction({
  name: 'map_filter',
  summary: 'The entries of `map` for which `(k, v) -> …` is true.',
  example: ["map_filter(map('a', 1, 'b', 2), (k, v) -> v > 1)", '{b -> 2}'],
  signature: { args: MAP_AND_LAMBDA, coerce: checkPredicate, returns: typeOfArgument(0), nullable: firstIsNullable },
  emitLazily: overCollections(1, (context, [map], [lambda]) => {
    const kept = context.constant('kept', js`{ keys: [], values: [] }`);
    forEachIndex(context, js`${map}.keys.length`, (index) => {
      const [key, value] = entryAt(map, index);
      context.if(applyTo(context, lambda, key, value).orNull, () => {
        context.line(js`${kept}.keys.push(${key});`);
        context.line(js`${kept}.values.push(${value});`);
      });
    });
    return kept;
  }),
});

function commonKey([left, right]: readonly Expression[], binder: Binder): DataType {
  const keys = [keyOf(left).type, keyOf(right).type];
  const common = widerType(keys, binder.settings);
  if (common && !keys.some((key) => castMayGiveNull(key, common))) return common;
  return binder.mismatch(
    'MAP_ZIP_WITH_DIFF_TYPES',
    `map_zip_with needs keys of one type, but has ${keys.map(printType).join(' and ')}.`,
  );
}

const mapZipWith = defineFunction({
  name: 'map_zip_with',
  summary: 'For each key of either map, the result of `(k, v1, v2) -> …`. A value that is missing is NULL.',
  example: ["map_zip_with(map('a', 1), map('a', 2, 'b', 3), (k, x, y) -> x + y)", '{a -> 3, b -> null}'],
  signature: {
    args: [
      ANY_MAP,
      ANY_MAP,
      lambdaOf((maps, binder) => [
        { type: commonKey(maps, binder), nullable: false },
        ...maps.map((map) => ({ ...partOf(map), nullable: true })),
      ]),
    ],
    coerce: (args, binder) =>
      args.map((each, index) => (index < 2 ? castMembers(each, commonKey(args, binder), binder) : each)),
    returns: ([map, , lambda]) => mapType(keyOf(map).type, lambda.type, lambda.nullable),
    nullable: ([left, right]) => left.nullable || right.nullable,
  },
  emitLazily: overCollections(2, (context, maps, [lambda]) => {
    const aligned = context.constant('aligned', invoke('alignMaps', ...maps));
    const columns = [js`${aligned}.keys`, js`${aligned}.left`, js`${aligned}.right`];
    const values = collect(context, js`${aligned}.keys.length`, lambda, (index) =>
      columns.map((column) => js`${column}[${index}]`),
    );
    return invoke('buildMap', columns[0], values);
  }),
});

export const mapLambdas: readonly FunctionDefinition[] = [transformKeys, transformValues, mapFilter, mapZipWith];
