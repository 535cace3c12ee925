import { readFileSync } from 'node:fs';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import * as F from '../../compiler/dataframe/index.js';
import { scriptOf } from '../../compiler/dataframe/statement.js';
import { wrappersSource } from '../../compiler/dataframe/wrappers/emit.js';
import { parseExpression, parseScript } from '../../compiler/parse/index.js';

const { col, lit, table } = F;
const [a, b, t] = [col('a'), col('b'), table('t')];

/** Without places, and without the mark that keeps a builder's literal from being a position. */
const bare = (tree) =>
  JSON.parse(
    JSON.stringify(tree, (key, value) =>
      key === 'span' || key === 'ordinals' ? undefined : typeof value === 'bigint' ? `${value}n` : value,
    ),
  );

const EXPRESSIONS = {
  'a + 1 - b * 2 / 3 % 4': a.plus(1).minus(b.multiply(2).divide(3).mod(4)),
  'a & 1 | b ^ 2': a.bitwiseAND(1).bitwiseOR(b.bitwiseXOR(2)),
  "a = 'b' AND a <> b AND a <=> NULL OR NOT b": a.equalTo('b').and(a.notEqual(b)).and(a.eqNullSafe(null)).or(b.not()),
  'a < 1 OR a <= 2L OR a > 3000000000 OR a >= 1.5D': a.lt(1).or(a.leq(2n)).or(a.gt(3e9)).or(a.geq(1.5)),
  'a IS NULL AND b IS NOT NULL AND isnan(a)': a.isNull().and(b.isNotNull()).and(a.isNaN()),
  "a IN ('x', 'y', b)": a.isin(['x', 'y'], b),
  'a BETWEEN 1 AND b': a.between(1, b),
  "a LIKE 'x%' AND a ILIKE 'y' AND a RLIKE 'z'": a.like('x%').and(a.ilike('y')).and(a.rlike('z')),
  "startswith(a, 'x') AND endswith(a, 'y') AND contains(a, b)": a
    .startsWith('x')
    .and(a.endsWith('y'))
    .and(a.contains(b)),
  'substring(a, 1, 2)': a.substr(1, 2),
  "CASE WHEN a THEN 'x' WHEN b THEN 'y' ELSE 'z' END": F.when(a, 'x').when(b, 'y').otherwise('z'),
  'TRY_CAST(CAST(a AS DECIMAL(10, 2)) AS INT) AS n': a.cast('decimal(10,2)').try_cast('int').as('m').alias('n'),
  "a[0]['f']": a.getItem(0).getField('f'),
  's.`x.y`.`a b`.`q``r`': col('s.`x.y`.a b.`q``r`'),
  's.*': col('s.*'),
  ':least': F.param('least'),
  "array(1, NULL, map('k', X'01'), named_struct('f', true))": lit([
    1,
    null,
    new Map([['k', Uint8Array.of(1)]]),
    { f: true },
  ]),
  '99999999999999999999': lit(99999999999999999999n),
  '1e300': lit(1e300),
  'pmod(hash(a, b), 16)': F.pmod(F.hash('a', b), 16),
  "concat_ws('-', a, date_format(b, 'yyyy'), lpad(a, 3, '0'))": F.concat_ws(
    '-',
    'a',
    F.date_format('b', 'yyyy'),
    F.lpad('a', 3, '0'),
  ),
  "trim(BOTH 'x' FROM a)": F.trim('a', 'x'),
  'timestampadd(DAY, 1, a)': F.timestamp_add('DAY', 1, 'a'),
  'struct(a, b AS c)': F.struct('a', b.as('c')),
  'count(DISTINCT a, b)': F.countDistinct('a', 'b'),
  'system.bucket(4, a)': F.system.bucket(4, 'a'),
  'typeof(if(a, 1, 2))': F.typeof(F.functions.if(a, 1, 2)),
  "from_json(a, 'n INT', map('allowComments', 'true'))": F.from_json('a', 'n INT', { allowComments: true }),
  'round(a)': F.round('a', undefined),
  'transform(a, `x#0` -> filter(b, (`x#1`, `y#1`) -> `x#0` > `y#1`))': F.transform('a', (x) =>
    F.filter('b', (_, i) => x.gt(i)),
  ),
};

const STATEMENTS = {
  'SELECT a, b + 1 AS c FROM t WHERE a > 0': t.filter('a > 0').select('a', b.plus(1).as('c')),
  'SELECT a * 2 AS d, b FROM t': t.selectExpr('a * 2 AS d', 'b'),
  'SELECT a AS k, sum(b) FROM t WHERE b GROUP BY a': t.where(b).groupBy(a.as('k')).agg(F.sum('b')),
  'SELECT a, count(*) AS count FROM t GROUP BY a ORDER BY count DESC, a NULLS LAST LIMIT 3': t
    .groupBy('a')
    .count()
    .orderBy(F.desc('count'), a.asc_nulls_last())
    .limit(3),
  'SELECT DISTINCT * FROM t': t.distinct(),
  'TABLE t UNION ALL TABLE db.u UNION ALL TABLE t': t.union(table('db.u')).union(t),
  'SELECT /*+ REPARTITION(4, a, b) */ a FROM t': t.select('a').repartition(4, 'a', b),
  'SELECT /*+ REPARTITION(4) */ a FROM t': t.select('a').repartition(4),
  'SELECT /*+ COALESCE(2) */ a FROM t': t.select('a').coalesce(2),
  'SELECT a FROM t DISTRIBUTE BY a SORT BY b': t.select('a').repartition(a).sortWithinPartitions('b'),
  'SELECT id FROM range(1, 9, 2, 3)': F.range(1, 9, 2, 3).select('id'),
  "SELECT a FROM t VERSION AS OF '3'": F.read.option('versionAsOf', 3).table('t').select('a'),
  "CREATE OR REPLACE TABLE c.db.t USING iceberg PARTITIONED BY (years(a), bucket(10, b), b) LOCATION 'x' TBLPROPERTIES (k = 'v') AS TABLE t":
    t
      .writeTo('c.db.t')
      .using('Iceberg')
      .partitionedBy(F.years(a), F.bucket(10, b), 'b')
      .tableProperty('location', 'x')
      .tableProperty('k', 'v')
      .createOrReplace(),
  'CREATE TABLE IF NOT EXISTS parquet.`${out}` USING parquet PARTITIONED BY (a) AS TABLE t': t.write
    .mode('ignore')
    .partitionBy('a')
    .parquet('${out}'),
  'INSERT INTO u BY NAME TABLE t': t.writeTo('u').append(),
  'INSERT OVERWRITE u TABLE t': t.write.mode('overwrite').insertInto('u'),
  'CREATE OR REPLACE TEMPORARY VIEW v AS TABLE t; SET k = 1; RESET k': [
    t.createOrReplaceTempView('v'),
    [F.spark.conf.set('k', 1)],
    F.spark.conf.unset('k'),
  ],
};

for (const [text, column] of Object.entries(EXPRESSIONS))
  test(text, () => assert.equal(bare(column.syntax), bare(parseExpression(text))));

for (const [text, pipeline] of Object.entries(STATEMENTS))
  test(text, () => assert.equal(bare(scriptOf(pipeline)), bare(parseScript(text))));

test("the registry's builders are fresh: run node build.mjs", () => {
  assert.ok(readFileSync('compiler/dataframe/wrappers/registry.generated.ts', 'utf8') === wrappersSource());
});

test.run();
