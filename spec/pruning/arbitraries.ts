/** Random tables and predicates, as SQL. Values cluster at the edges of partitions, where pruning goes wrong. */
import fc from 'fast-check';

const typed = (type: string, texts: string[]) => texts.map((text) => `CAST('${text}' AS ${type})`);

const MOMENTS = [
  '1969-12-31 23:59:59.999999',
  '1969-12-31 00:00:00.999999',
  '1970-01-01 00:00:00',
  '2010-11-07 02:30:30',
  '2010-11-07 02:45:00',
  '2023-12-31 23:59:59.999999',
  '2024-01-01 00:00:00',
  '2024-01-01 00:59:59.999999',
  '2024-01-01 12:00:00.0009',
  '2024-01-01 12:00:00.0005',
  '2024-02-29 23:00:00',
  '2024-03-01 00:00:00',
  '2024-03-10 02:30:00',
  '2024-03-10 03:00:00',
];
const DAYS = [
  '1969-12-31',
  '1970-01-01',
  '2010-11-06',
  '2010-11-07',
  '2023-12-31',
  '2024-01-01',
  '2024-02-29',
  '2024-03-01',
];
const DATES = typed('DATE', DAYS);
const TIMESTAMPS = typed(
  'TIMESTAMP',
  MOMENTS.map((moment) => `${moment}Z`),
);
const LONG_TEXT = 'ab'.repeat(30);
const NUMBERS = ['9L', '10.0', '9.5', '-0.5D', '3000000000L', "'10'"];

const TIME_VIEWS = [
  'CAST(_ AS DATE)',
  'CAST(_ AS TIMESTAMP)',
  'CAST(_ AS TIMESTAMP_NTZ)',
  'system.days(_)',
  'to_date(_)',
  "date_trunc('month', _)",
];
const NUMBER_VIEWS = ['CAST(_ AS DOUBLE)', 'CAST(_ AS DECIMAL(30, 1))', 'pmod(_, 3)', 'try_cast(_ AS TINYINT)'];
const BY_DAY = ['_', 'years(_)', 'months(_)', 'days(_)', 'bucket(3, _)'];
const BY_WIDTH = ['_', 'bucket(3, _)', 'truncate(10, _)', 'truncate(1000, _)'];

/** `others` are values of other types to compare with, and `views` are expressions of the column. */
const KINDS = [
  {
    type: 'INT',
    values: typed('INT', '-2147483648 -11 -10 -1 0 9 10 19 100 2147483647'.split(' ')),
    transforms: BY_WIDTH,
    others: NUMBERS,
    views: NUMBER_VIEWS,
  },
  {
    type: 'TINYINT',
    values: typed('TINYINT', '-128 -1 0 9 10 127'.split(' ')),
    transforms: BY_WIDTH,
    others: NUMBERS,
    views: NUMBER_VIEWS,
  },
  {
    type: 'BIGINT',
    values: typed(
      'BIGINT',
      '-9223372036854775808 -1 9 10 9007199254740992 9007199254740993 9223372036854775807'.split(' '),
    ),
    transforms: BY_WIDTH,
    others: [...NUMBERS, '9007199254740992D'],
    views: NUMBER_VIEWS,
  },
  {
    type: 'DECIMAL(6,2)',
    values: typed('DECIMAL(6,2)', '-10.01 -0.01 0 0.09 0.1 9.5 10 9999.99'.split(' ')),
    transforms: BY_WIDTH,
    others: NUMBERS,
    views: NUMBER_VIEWS,
  },
  {
    type: 'DOUBLE',
    values: typed('DOUBLE', '-Infinity -0.5 -0.0 0.0 2 10 Infinity NaN'.split(' ')),
    transforms: ['_'],
    others: NUMBERS,
    views: ['CAST(_ AS FLOAT)', '-_'],
  },
  {
    type: 'STRING',
    values: [
      '',
      'a',
      'ab',
      'abc1',
      'abx',
      'a%',
      'b',
      '007',
      '7',
      'é',
      '\uffff',
      '🚀',
      'a🚀b',
      `${LONG_TEXT}1`,
      `${LONG_TEXT}2`,
    ].map((text) => `'${text}'`),
    transforms: ['_', 'bucket(3, _)', 'truncate(1, _)', 'truncate(2, _)'],
    others: [],
    views: ['upper(_)'],
    patterns: ['%', 'a%', 'ab%', 'abc%', 'a_', 'ab%1', 'a\\\\%', 'a\\\\%%', '%b', 'ab', 'a🚀%', `${LONG_TEXT}1%`],
  },
  { type: 'BOOLEAN', values: ['true', 'false'], transforms: ['_'], others: [], views: ['(NOT _)'] },
  { type: 'DATE', values: DATES, transforms: BY_DAY, others: TIMESTAMPS, views: TIME_VIEWS },
  {
    type: 'TIMESTAMP',
    values: TIMESTAMPS,
    transforms: [...BY_DAY.slice(1), 'hours(_)'],
    others: DATES,
    views: TIME_VIEWS,
  },
  {
    type: 'TIMESTAMP_NTZ',
    values: typed('TIMESTAMP_NTZ', MOMENTS),
    transforms: [...BY_DAY, 'hours(_)'],
    others: [...DATES, ...TIMESTAMPS],
    views: TIME_VIEWS,
  },
];

const oneOf = (items) => fc.constantFrom(...items);

function comparison(name: string, kind) {
  const value = fc.oneof({ weight: 4, arbitrary: oneOf(kind.values) }, oneOf([...kind.others, 'NULL']));
  const subject = fc
    .oneof({ weight: 3, arbitrary: fc.constant('_') }, oneOf(kind.views))
    .map((view) => view.replace(/\b_\b/, name));
  const operator = oneOf(['=', '=', '<>', '<', '<=', '>', '>=', '<=>']);
  const list = fc.oneof(
    fc.array(value, { minLength: 1, maxLength: 3 }),
    fc.array(oneOf(kind.values.slice(1, 5)), { minLength: 40, maxLength: 40 }),
  );
  return fc.oneof(
    { weight: 3, arbitrary: fc.tuple(subject, operator, value).map((parts) => parts.join(' ')) },
    fc.tuple(value, operator, subject).map((parts) => parts.join(' ')),
    fc.tuple(subject, list).map(([left, values]) => `${left} IN (${values.join(', ')})`),
    fc.tuple(subject, value, value).map(([left, low, high]) => `${left} BETWEEN ${low} AND ${high}`),
    operator.map((each) => `${name} ${each} :${name}`),
    fc.constant(`${name} IS NULL`),
    ...(kind.type === 'BOOLEAN' ? [fc.constant(name)] : []),
    ...(kind.views === TIME_VIEWS ? [operator.map((each) => `year(${name}) ${each} 2024`)] : []),
    ...(kind.patterns
      ? [
          {
            weight: 4,
            arbitrary: oneOf([...kind.patterns.map((each) => `'${each}'`), `:${name}`]).map(
              (pattern) => `${name} LIKE ${pattern}`,
            ),
          },
        ]
      : []),
  );
}

function predicateOver(columns) {
  const leaf = fc.oneof(...columns.map(({ name, kind }) => comparison(name, kind)));
  const negatable = (inner) =>
    fc.oneof(
      { weight: 2, arbitrary: inner },
      inner.map((text) => `NOT (${text})`),
    );
  const joined = (inner) =>
    fc.tuple(inner, oneOf(['AND', 'OR']), inner).map(([left, word, right]) => `(${left}) ${word} (${right})`);
  const simple = negatable(leaf);
  return fc.oneof({ weight: 3, arbitrary: simple }, negatable(joined(fc.oneof(simple, joined(simple)))));
}

/** A table of up to three columns besides `id`, filled by several inserts, with predicates over it. */
export function tableCases(predicates: number) {
  return fc.array(oneOf(KINDS), { minLength: 1, maxLength: 3 }).chain((kinds) => {
    const columns = kinds.map((kind, index) => ({ name: `c${index}`, kind }));
    const row = fc.tuple(...kinds.map(({ values, type }) => oneOf([...values, `CAST(NULL AS ${type})`])));
    const partitioning = fc
      .tuple(
        ...columns.map(({ name, kind }) =>
          oneOf([...kind.transforms, '']).map((transform) => transform.replace(/\b_\b/, name)),
        ),
      )
      .map((items) => items.filter(Boolean));
    return fc.record({
      columns: fc.constant(columns.map(({ name, kind }) => `${name} ${kind.type}`)),
      partitioning,
      laterPartitioning: partitioning,
      inserts: fc.array(fc.array(row, { minLength: 2, maxLength: 6 }), { minLength: 2, maxLength: 3 }),
      params: fc.record(
        Object.fromEntries(
          columns.map(({ name, kind }) => [name, oneOf(kind.values).map((sql) => /'(.*)'/.exec(sql)?.[1] ?? sql)]),
        ),
        { noNullPrototype: true },
      ),
      timeZone: oneOf(['UTC', 'America/St_Johns', 'America/New_York', 'Asia/Kolkata']),
      predicates: fc.array(predicateOver(columns), { minLength: predicates, maxLength: predicates }),
    });
  });
}
