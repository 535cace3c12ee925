/** Arrays out of values and of other arrays. */
import { arrayType, INT, STRING, structType, VOID } from '../../../runtime/values/types.js';
import { invoke, join, js } from '../../code/code.js';
import type { Context } from '../../code/context.js';
import { elementsOf, forEachIndex, rearranged } from '../../code/elements.js';
import type { Value } from '../../code/value.js';
import type { Call } from '../../tree/expression.js';
import {
  ANY,
  ANY_ARRAY,
  defineFunction,
  exactly,
  type FunctionDefinition,
  laterArguments,
  type TypeClass,
  typeOfArgument,
} from '../../typing/define.js';
import { int } from '../string/common.js';
import { ARRAY_OR_NULL, arrayOf, expectPosition, matchMember, partOf, secondsOf } from './arguments.js';

const array = defineFunction({
  name: 'array',
  summary: 'An array of the arguments, in their common type.',
  example: ['array(1, 2.5, NULL)', '[1.0, 2.5, null]'],
  signature: {
    args: [],
    rest: ANY,
    coerce: (args, binder) => binder.unify(args),
    returns: (args) =>
      arrayType(
        args[0]?.type ?? VOID,
        args.some(({ nullable }) => nullable),
      ),
    nullable: false,
  },
  emitLazily: (context, { args }) => js`${args.map((each) => context.evaluate(each).orNull)}`,
});

const arrayRepeat = defineFunction({
  name: 'array_repeat',
  summary: 'An array of `value`, `count` times.',
  example: ["array_repeat('a', 2)", '[a, a]'],
  signature: {
    args: [ANY, exactly(INT)],
    returns: ([value]) => arrayOf(value),
    nullable: ([, count]) => count.nullable,
  },
  emitLazily: (context, { args: [value, count], type }) =>
    context.whenPresent([count], type, ([times]) =>
      context.toValue(invoke('arrayRepeat', context.evaluate(value).orNull, times), type),
    ),
});

function emitInsert(context: Context, call: Call): Value {
  const [array, position, extra] = call.args;
  return rearranged(context, { ...call, args: [array, position], extra }, ([items, at, inserted], keep) => {
    const count = items.entries.length;
    const length = context.constant('size', invoke('lengthAfterInsert', count, at));
    const place = keep('place', js`${at} > 0 ? ${at} - 1 : ${length} + ${at}`);
    // A gap is after the elements, or before them if the position counts from the end.
    const gap = keep('gap', js`${at} > 0 ? 0 : ${length} - ${count} - 1`);
    return {
      length,
      each(visit, size) {
        const { entries } = items;
        forEachIndex(context, size, (index) => {
          const source = context.constant('source', js`(${index} > ${place} ? ${index} - 1 : ${index}) - ${gap}`);
          const element = context.merge(inserted.type, true, (set) =>
            context.if(
              js`${index} === ${place}`,
              () => set(inserted),
              () => context.if(js`${source} >= 0 && ${source} < ${entries.length}`, () => set(entries.at(0, source))),
            ),
          );
          visit(element);
        });
      },
    };
  });
}

const arrayInsert = defineFunction({
  name: 'array_insert',
  summary: '`array` with `value` at `position`, which counts from 1, or back from -1. A gap is filled with NULLs.',
  example: ['array_insert(array(1, 2), 4, 9)', '[1, 2, null, 9]'],
  takesText: (index) => index === 2,
  signature: {
    args: [ANY, ANY, ANY],
    coerce([items, given, value], binder) {
      const position = expectPosition(given, binder);
      if (items.type.kind !== 'array')
        binder.mismatch('ARRAY_FUNCTION_DIFF_TYPES', `${binder.name} needs an ARRAY first.`, items);
      const [widened, inserted] = matchMember([items, value], binder);
      return [widened, position, inserted];
    },
    returns: ([items]) => arrayType(partOf(items).type),
    nullable: ([items, position]) => items.nullable || position.nullable,
  },
  emitLazily: emitInsert,
});

function defineAddition(name: string, position: 1 | -1, result: string): FunctionDefinition {
  return defineFunction({
    name,
    summary: `\`array\` with \`value\` added at the ${position > 0 ? 'start' : 'end'}.`,
    example: [`${name}(array(1, 2), 3)`, result],
    takesText: laterArguments,
    signature: { args: [ANY_ARRAY, ANY] },
    rewrite: ([items, value], binder) => binder.call('array_insert', items, int(position), value),
  });
}

function emitSlice(context: Context, call: Call, wraps: boolean): Value {
  return rearranged(context, call, ([items, start, wanted], keep) => {
    const count = items.entries.length;
    const first = keep('first', invoke('startOfSlice', count, start));
    return {
      length: invoke('lengthOfSlice', count, first, wanted, wraps),
      each(visit, size) {
        const { at } = items.entries;
        forEachIndex(context, size, (index) => visit(at(0, js`${first} + ${index}`)));
      },
    };
  });
}

const slice = defineFunction({
  name: 'slice',
  summary: 'Up to `length` elements of `array` from `start`, which counts from 1, or back from -1.',
  example: ['slice(array(1, 2, 3), -2, 5)', '[2, 3]'],
  signature: { args: [ARRAY_OR_NULL, INT, INT], returns: typeOfArgument(0) },
  rewrite: (args, binder) =>
    args.every((each) => binder.isConstant(each)) ? binder.callWith('constant_slice', args) : undefined,
  emitLazily: (context, call) => emitSlice(context, call, false),
  propagatesNull: true,
});

const constantSlice = defineFunction({
  name: 'constant_slice',
  summary: '`slice` as Spark folds it: an end past the largest INT wraps around, and leaves nothing.',
  internal: true,
  signature: slice.signature,
  emitLazily: (context, call) => emitSlice(context, call, true),
  propagatesNull: true,
});

const ARRAY_OF_ARRAYS: TypeClass = {
  description: 'an ARRAY of arrays',
  accepts: (type) => type.kind === 'array' && type.element.kind === 'array',
};

function emitFlatten(context: Context, call: Call): Value {
  return rearranged(context, call, ([arrays]) => {
    const total = context.variable('total', 0);
    elementsOf(context, arrays).each((inner) => {
      if (inner.isNull)
        context.if(inner.isNull, () => {
          context.line(js`${total} = -1;`);
          context.line(js`break;`);
        });
      context.line(js`${total} += ${inner.entries.length};`);
    });
    return {
      length: invoke('checkElementCount', total),
      each: (visit) => elementsOf(context, arrays).each((inner) => elementsOf(context, inner).each(visit)),
    };
  });
}

const flatten = defineFunction({
  name: 'flatten',
  summary: 'The arrays in `array` joined end to end. NULL if any is.',
  example: ['flatten(array(array(1), array(2, 3)))', '[1, 2, 3]'],
  signature: {
    args: [ARRAY_OF_ARRAYS],
    returns: ([items]) => partOf(items).type,
    nullable: ([items]) => items.nullable || partOf(items).nullable,
  },
  emitLazily: emitFlatten,
  propagatesNull: true,
});

function emitZip(context: Context, call: Call): Value {
  return rearranged(context, { ...call, args: secondsOf(call.args) }, (arrays) => ({
    length: js`Math.max(${join([0, ...arrays.map(({ entries }) => entries.length)])})`,
    each(visit, size) {
      const sides = arrays.map((items) => ({ type: partOf(items).type, ...items.entries }));
      forEachIndex(context, size, (index) => {
        const fields = sides.map(({ type, length, at }) =>
          context.merge(type, true, (set) => context.if(js`${index} < ${length}`, () => set(at(0, index)))),
        );
        visit(context.fromViews(partOf(call).type, { fields: { at: (field) => fields[field] } }));
      });
    },
  }));
}

const arraysZip = defineFunction({
  name: 'arrays_zip',
  summary:
    'An array whose nth struct holds the nth element of each argument. A field is named for its column, or else numbered from 0.',
  example: ["arrays_zip(array(1, 2), array('a'))", '[{1, a}, {2, null}]'],
  takesNames: true,
  signature: {
    args: [],
    rest: ANY,
    coerce: (args, binder) => args.map((each, index) => (index % 2 === 0 ? each : binder.expect(each, ARRAY_OR_NULL))),
    returns(args, binder) {
      const fields = secondsOf(args).map((items, index) => ({
        name: (binder.constant(args[2 * index]) as string | null) ?? `${index}`,
        type: partOf(items).type,
        nullable: true,
      }));
      return arrayType(structType(fields), false);
    },
    nullable: (args) => secondsOf(args).some(({ nullable }) => nullable),
  },
  emitLazily: emitZip,
});

const arrayJoin = defineFunction({
  name: 'array_join',
  summary: 'The elements of `array` as text, joined by `separator`. NULLs are skipped, or become `replacement`.',
  example: ["array_join(array('a', NULL, 'b'), '-', '?')", 'a-?-b'],
  takesText: laterArguments,
  signature: { args: [arrayType(STRING), exactly(STRING)], optional: [exactly(STRING)], returns: STRING },
  helper: 'joinArray',
});

export const buildingFunctions: readonly FunctionDefinition[] = [
  array,
  arrayRepeat,
  arrayInsert,
  defineAddition('array_prepend', 1, '[3, 1, 2]'),
  defineAddition('array_append', -1, '[1, 2, 3]'),
  slice,
  constantSlice,
  flatten,
  arraysZip,
  arrayJoin,
];
