/** Aggregates that gather the values of a group. */
import { arrayType, BINARY, containsType, type DataType, INT, STRING } from '../../../runtime/values/types.js';
import { type Expression, literal } from '../../tree/expression.js';
import { ANY, laterArguments } from '../../typing/define.js';
import { type AggregateDefinition, defineAggregate, type Group } from '../../typing/define-aggregate.js';
import { callText, spelledAs } from '../../typing/spelling.js';

const arrayOf = ([{ type }]: readonly Expression[]): DataType => arrayType(type, false);

const collectList = defineAggregate({
  name: 'collect_list',
  aliases: ['array_agg'],
  summary: 'The values of `x` that are not NULL, in the order of the input.',
  example: ['collect_list(x) FROM VALUES (2), (NULL), (1), (2) AS t(x)', '[2, 1, 2]'],
  spelling: spelledAs('collect_list'),
  signature: { args: [ANY], returns: arrayOf, nullable: false },
  accumulator: 'list',
});

const collectSet = defineAggregate({
  name: 'collect_set',
  summary: 'The values of `x` that are not NULL, each once, in no promised order. As in Spark, every NaN is kept.',
  example: ['collect_set(x) FROM VALUES (2), (NULL), (1), (2) AS t(x)', '[1, 2]'],
  ignoresDuplicates: true,
  signature: {
    args: [ANY],
    coerce: (args, binder) =>
      containsType(args[0].type, ({ kind }) => kind === 'map')
        ? binder.mismatch('UNSUPPORTED_INPUT_TYPE', 'collect_set cannot compare values that hold a map.')
        : args,
    returns: arrayOf,
    nullable: false,
  },
  accumulator: 'set',
});

function joined(value: Expression, delimiter: Expression, { accumulate, binder, order }: Group): Expression {
  const list = accumulate({
    kind: 'list',
    inputs: [value, ...order.map(({ expression }) => expression)],
    type: arrayOf([value]),
    nullable: false,
    options: { order: order.map(({ descending, nullsFirst }) => ({ descending, nullsFirst })) },
  });
  const text = binder.call('array_join', list, binder.call('coalesce', delimiter, literal('', STRING)));
  return binder.call('when', binder.call('>', binder.call('size', list), literal(0, INT)), text);
}

const listagg = defineAggregate({
  name: 'listagg',
  aliases: ['string_agg'],
  summary:
    'The strings or binaries `x`, joined by `delimiter`, in the order of WITHIN GROUP (ORDER BY …) or of the input.',
  example: ["listagg(x, ', ') WITHIN GROUP (ORDER BY x) FROM VALUES ('b'), (NULL), ('a') AS t(x)", 'a, b'],
  withinGroup: 'order',
  takesText: laterArguments,
  spelling({ name, args: [value, delimiter = 'NULL'], order }) {
    const keys = order.map(
      (key) => `${key.expression} ${key.descending ? 'DESC' : 'ASC'} NULLS ${key.nullsFirst ? 'FIRST' : 'LAST'}`,
    );
    if (keys.length === 0) return callText(name, [value, delimiter]);
    return `${callText('listagg', [value, delimiter])} WITHIN GROUP (ORDER BY ${keys.join(', ')})`;
  },
  signature: {
    args: [[STRING, BINARY]],
    optional: [{ constant: [STRING, BINARY] }],
    coerce([value, delimiter], binder) {
      if (!delimiter || binder.constant(delimiter) === null) return [value, literal(null, value.type)];
      if (delimiter.type.kind === value.type.kind) return [value, delimiter];
      return binder.mismatch(
        'DATA_DIFF_TYPES',
        `${binder.name} joins strings with a string, and binaries with a binary.`,
      );
    },
  },
  rewrite([value, delimiter], group) {
    if (value.type.kind === 'string') return joined(value, delimiter, group);
    const { binder } = group;
    return binder.call('unhex', joined(binder.call('hex', value), binder.call('hex', delimiter), group));
  },
});

export const collectingAggregates: readonly AggregateDefinition[] = [collectList, collectSet, listagg];
