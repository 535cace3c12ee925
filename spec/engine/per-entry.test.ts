/** What depends on one column of strings is computed for each entry of its dictionary. No answer may show it. */
import { deepStrictEqual, rejects } from 'node:assert';
import { test } from 'uvu';
import { splitByColumn } from '../../compiler/emit/pipeline/per-entry.js';
import { utcBinder } from '../../compiler/expressions/bind.js';
import { attribute, literal } from '../../compiler/tree/expression.js';
import { datumsOf, vectorOf } from '../../runtime/batch/datums.js';
import { Dictionary } from '../../runtime/batch/dictionary.js';
import { pickColumns } from '../../runtime/batch/kernel-factories.js';
import { oncePerEntry } from '../../runtime/batch/per-entry.js';
import { INT, STRING } from '../../runtime/values/types.js';
import { scratch } from '../support/scratch.js';
import { results, rows, upTo } from './support.js';

const WORDS = ['1', 'two,2', '', null, '33'];
const records = upTo(200).map((id) => ({ id, word: WORDS[id % 5], unique: `u${id}` }));
const warehouse = scratch();

test.before(() =>
  results(
    `CREATE TABLE t AS SELECT CAST(id AS INT) AS id, array('1', 'two,2', '', NULL, '33')[id % 5] AS word, 'u' || id AS u
     FROM range(0, 200, 1, 1)`,
    { warehouse },
  ),
);

test('results of every kind, nulls included, beside a column that has no dictionary', async () => {
  const query = `SELECT id, loud, length(loud), coalesce(word, 'none'), split(word, ','), nullif(word, '1'), upper(u),
    concat(loud, id) FROM (SELECT *, upper(word) AS loud FROM t) ORDER BY id`;
  const expected = records.map(({ id, word, unique }) => {
    const loud = word?.toUpperCase() ?? null;
    const [size, parts, joined] = word === null ? [null, null, null] : [word.length, word.split(','), loud + id];
    return [id, loud, size, word ?? 'none', parts, word === '1' ? null : word, unique.toUpperCase(), joined];
  });
  deepStrictEqual(await rows(query, { warehouse }), expected);
});

test('an entry that no row computes may be bad, and otherwise the first bad row fails', async () => {
  const cast = "SELECT sum(CAST(word AS INT)) FROM t WHERE word IN ('1', '33') AND id < 10";
  deepStrictEqual(await rows(cast, { warehouse }), [[68n]]);
  await rejects(rows('SELECT CAST(word AS INT), 1 / id FROM t', { warehouse }), /DIVIDE_BY_ZERO.*row 1 of/s);
  await rejects(rows('SELECT 1 / (id - 2), CAST(word AS INT) FROM t', { warehouse }), /CAST_INVALID_INPUT.*row 2 of/s);
});

test('a result whose size the entry decides is left to the rows, since an unused entry could fill the memory', () => {
  const binder = utcBinder();
  const word = attribute('word', STRING, true);
  const [size, three] = [binder.cast(word, INT), literal(3, INT)];
  const byEntry = (name, ...args) => {
    const expression = binder.call(name, ...args);
    const { parts } = splitByColumn([word], [{ attribute: attribute('result', expression.type, true), expression }]);
    return parts.some(({ steps }) => steps.some((step) => step.expression === expression));
  };
  for (const name of ['array_repeat', 'repeat', 'lpad', 'rpad'])
    deepStrictEqual([name, byEntry(name, word, three), byEntry(name, word, size)], [name, true, false]);
  deepStrictEqual([byEntry('sequence', three, size), byEntry('space', size)], [false, false]);
});

test('entries are computed once, when enough rows have come', () => {
  const lengths = [];
  const counting = () => ({ processBatch: (batch) => lengths.push(batch.length) && batch });
  const part = { column: 0, nullable: true, kernel: counting, types: [STRING], isUnconditional: true };
  const kernel = oncePerEntry(counting, [part], pickColumns([1]))();
  const dictionary = new Dictionary(vectorOf(STRING, ['a', 'b', 'c']), 3);
  for (let batch = 0; batch < 4; batch++) {
    const { columns } = kernel.processBatch({
      length: 5,
      columns: [dictionary.pick(Int32Array.of(2, -1, 0, 0, 1), 5)],
    });
    deepStrictEqual(datumsOf(STRING, columns[0], 5), ['c', null, 'a', 'a', 'b']);
  }
  deepStrictEqual(lengths, [5, 4]);
});

test.run();
