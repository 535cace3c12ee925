import { BOOLEAN, type DataType } from '../../../runtime/values/types.js';
import { invoke, js } from '../../code/code.js';
import { forEachIndex } from '../../code/elements.js';
import type { Expression } from '../../tree/expression.js';
import { printType } from '../../tree/print.js';
import { ANY, ANY_ARRAY, defineFunction, type FunctionDefinition, typeOfArgument } from '../../typing/define.js';
import { withDefaults } from '../../typing/spelling.js';
import { arrayOf, firstIsNullable, type Part, partOf, withNulls } from '../array/arguments.js';
import { emitElementOrder } from '../array/order.js';
import { checkOrderable } from '../predicate/comparison.js';
import { applyTo, checkPredicate, collect, INDEX, lambdaOf, overCollections } from './loops.js';

const ELEMENT_AND_INDEX = lambdaOf(([items]) => [partOf(items), INDEX], 1);

const transform = defineFunction({
  name: 'transform',
  summary: 'The result of `x -> …` for each element of `array`. With `(x, i) -> …`, `i` counts from 0.',
  example: ['transform(array(10, 20), (x, i) -> x + i)', '[10, 21]'],
  signature: {
    args: [ANY_ARRAY, ELEMENT_AND_INDEX],
    returns: ([, lambda]) => arrayOf(lambda),
    nullable: firstIsNullable,
  },
  emitLazily: overCollections(1, (context, [{ entries }], [lambda]) =>
    collect(context, entries.length, lambda, (index) => [entries.at(0, index), index]),
  ),
});

const filter = defineFunction({
  name: 'filter',
  summary: 'The elements of `array` for which `x -> …` or `(x, i) -> …` is true.',
  example: ['filter(array(1, 2, 3), x -> x % 2 = 1)', '[1, 3]'],
  signature: {
    args: [ANY_ARRAY, ELEMENT_AND_INDEX],
    coerce: checkPredicate,
    returns: typeOfArgument(0),
    nullable: firstIsNullable,
  },
  emitLazily: overCollections(1, (context, [{ entries }], [lambda]) => {
    const kept = context.constant('kept', js`[]`);
    forEachIndex(context, entries.length, (index) => {
      const item = entries.at(0, index);
      const keep = () => context.line(js`${kept}.push(${entries.subset?.entry(index) ?? item.orNull});`);
      context.if(applyTo(context, lambda, item, index).orNull, keep);
    });
    return entries.subset?.of(kept) ?? kept;
  }),
});

/** The loop ends at the first element for which the lambda gives `decisive`. */
function defineQuantifier(name: string, word: string, decisive: boolean): FunctionDefinition {
  return defineFunction({
    name,
    summary: `Whether \`x -> …\` is true for ${word} element of \`array\`. NULL if that depends on a NULL.`,
    example: [`${name}(array(1, 2), x -> x > 1)`, `${decisive}`],
    signature: { args: [ANY_ARRAY, lambdaOf(([items]) => [partOf(items)])], coerce: checkPredicate, returns: BOOLEAN },
    emitLazily: overCollections(1, (context, [{ entries }], [lambda]) => {
      const verdict = context.variable(name, !decisive);
      forEachIndex(context, js`${entries.length} && ${verdict} !== ${decisive}`, (index) => {
        const answer = context.constant('answer', applyTo(context, lambda, entries.at(0, index)).orNull);
        context.line(js`if (${answer} !== ${!decisive}) ${verdict} = ${answer};`);
      });
      return context.toValue(verdict, BOOLEAN, lambda.nullable);
    }),
  });
}

const accumulatorOf = ({ type }: Expression): Part => ({ type: withNulls(type), nullable: true });

/** Neither the names of fields nor nullability count. */
const shapeOf = (type: DataType): string =>
  JSON.stringify(withNulls(type), (key, part: unknown) => (key === 'name' ? undefined : part));

const aggregate = defineFunction({
  name: 'aggregate',
  aliases: ['reduce'],
  summary:
    'Folds `array` into `start` with `(state, x) -> …`, which must keep its type, and then applies `state -> …` if given.',
  example: ['aggregate(array(1, 2, 3), 0, (sum, x) -> sum + x, sum -> sum * 10)', '60'],
  spelling: withDefaults(3, 'lambdafunction(namedlambdavariable(), namedlambdavariable())'),
  signature: {
    args: [ANY_ARRAY, ANY, lambdaOf(([items, start]) => [accumulatorOf(start), partOf(items)])],
    optional: [lambdaOf(([, start]) => [accumulatorOf(start)])],
    coerce(args, binder) {
      const [, { type }, merge] = args;
      if (merge.kind !== 'lambda' || merge.type.kind !== 'void') return args;
      return args.with(2, { ...merge, type, args: [binder.cast(merge.args[0], type)] });
    },
    returns([, start, merge, finish], binder) {
      if (shapeOf(start.type) !== shapeOf(merge.type)) {
        const message = `${binder.name} starts with ${printType(start.type)}, but its lambda gives ${printType(merge.type)}. Cast one of them.`;
        binder.mismatch('UNEXPECTED_INPUT_TYPE', message, merge);
      }
      return finish?.type ?? withNulls(start.type);
    },
    nullable: true,
  },
  emitLazily: overCollections(1, (context, [{ entries }], [start, merge, finish], { type }) => {
    const state = context.variable('state', context.evaluate(start).orNull);
    forEachIndex(context, entries.length, (index) => {
      context.line(js`${state} = ${applyTo(context, merge, state, entries.at(0, index)).orNull};`);
    });
    return finish ? applyTo(context, finish, state) : context.toValue(state, type, true);
  }),
});

const zipWith = defineFunction({
  name: 'zip_with',
  summary: 'The result of `(x, y) -> …` for each pair of elements of two arrays. The shorter is filled up with NULLs.',
  example: ['zip_with(array(1, 2), array(10), (x, y) -> x + y)', '[11, null]'],
  signature: {
    args: [ANY_ARRAY, ANY_ARRAY, lambdaOf((arrays) => arrays.map((items) => ({ ...partOf(items), nullable: true })))],
    returns: ([, , lambda]) => arrayOf(lambda),
    nullable: ([left, right]) => left.nullable || right.nullable,
  },
  emitLazily: overCollections(2, (context, [left, right], [lambda]) =>
    collect(context, js`Math.max(${left}.length, ${right}.length)`, lambda, (index) =>
      [left, right].map((items) => js`${items}[${index}] ?? null`),
    ),
  ),
});

/** As Spark shows it in the name of a column. */
const DEFAULT_COMPARATOR =
  'lambdafunction((IF(((x IS NULL) AND (x IS NULL)), 0, (IF((x IS NULL), 1, (IF((x IS NULL), -1, (IF((x < x), -1, (IF((x > x), 1, 0)))))))))), x, x)'.replaceAll(
    'x',
    'namedlambdavariable()',
  );

const arraySort = defineFunction({
  name: 'array_sort',
  summary:
    '`array` in order, with NULLs last, or in the order of `(a, b) -> …`, which gives a negative INT, 0 or a positive one.',
  example: ['array_sort(array(1, 3, 2), (a, b) -> b - a)', '[3, 2, 1]'],
  spelling: withDefaults(1, DEFAULT_COMPARATOR),
  differences: 'With 32 elements or more, a comparator that is seen to contradict itself is refused.',
  signature: {
    args: [ANY_ARRAY],
    optional: [lambdaOf(([items]) => [partOf(items), partOf(items)])],
    returns([items, lambda], binder) {
      if (!lambda) checkOrderable(items, binder);
      else if (lambda.type.kind !== 'int') {
        binder.mismatch('UNEXPECTED_RETURN_TYPE', `A comparator gives an INT, not ${printType(lambda.type)}.`, lambda);
      }
      return items.type;
    },
    nullable: firstIsNullable,
  },
  emitLazily: overCollections(1, (context, [items], [lambda]) => {
    if (!lambda) return invoke('sortNullsLast', items, emitElementOrder(context, items));
    const [compare, left, right] = ['compare', 'left', 'right'].map((hint) => context.names.fresh(hint));
    const body = (): void => {
      const order = applyTo(context, lambda, left, right);
      if (order.isNull) context.line(js`if (${order.isNull}) ${invoke('comparatorGaveNull')};`);
      context.line(js`return ${order};`);
    };
    context.block(js`const ${compare} = (${left}, ${right}) =>`, body, js`};`);
    // Spark leaves an array of untyped NULLs alone.
    return partOf(items).type.kind === 'void' ? items : invoke('sortByLambda', items, compare);
  }),
});

export const arrayLambdas: readonly FunctionDefinition[] = [
  transform,
  filter,
  defineQuantifier('exists', 'any', true),
  defineQuantifier('forall', 'every', false),
  aggregate,
  zipWith,
  arraySort,
];
