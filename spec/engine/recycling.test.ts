/** A write reads each batch into the memory of the last, so nothing of one batch may show in another. */
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { fileWith, results, upTo } from './support.js';

const SCHEMA = 'id INT, big BIGINT, ratio DOUBLE, flag BOOLEAN, word STRING, note STRING';
const records = upTo(30_000).map((id) => ({
  id,
  big: id % 7 === 0 ? null : (id % 300) - 150,
  ratio: id % 11 === 0 ? null : id / 4,
  flag: id % 5 === 0 ? null : id % 3 === 0,
  word: id % 13 === 0 ? null : 'abcdefg'.slice(id % 7),
  // Ever longer, so that batches outgrow their memory.
  note: id % 17 === 0 ? null : `${id}`.repeat(1 + (id >> 12)),
}));
const expected = records.map(({ id, big, ratio, flag, word, note }) => [
  id,
  big === null ? null : BigInt(big),
  ratio,
  flag,
  word,
  note,
]);
const texts = {
  csv: records.map((record) => Object.values(record).join()).join('\n'),
  json: records.map((record) => JSON.stringify(record)).join('\n'),
};

const viewOf = (format) =>
  `CREATE TEMPORARY VIEW v (${SCHEMA}) USING ${format} OPTIONS (path '${fileWith(`in.${format}`, texts[format])}');`;

for (const format of Object.keys(texts)) {
  test(`rows pass from ${format} through two tables unchanged`, async () => {
    const found = await results(`${viewOf(format)}
      CREATE TABLE a AS SELECT * FROM v;
      CREATE TABLE b PARTITIONED BY (word) AS SELECT * FROM a;
      SELECT id, big, ratio, flag, word, note FROM b ORDER BY id`);
    assert.equal(found.at(-1).rows, expected);
  });
}

test('a nested BINARY outlives its batch', async () => {
  const found = await results(`${viewOf('csv')}
    CREATE TABLE a AS SELECT id, CAST(note AS BINARY) AS bytes FROM v;
    CREATE TABLE b AS SELECT id, array(bytes) AS held FROM a;
    SELECT CAST(held[0] AS STRING) FROM b ORDER BY id`);
  assert.equal(
    found.at(-1).rows,
    records.map(({ note }) => [note]),
  );
});

test.run();
