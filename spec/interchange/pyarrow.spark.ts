import { Readable } from 'node:stream';
import { processArrow } from 'partex/arrow';
import { arrowStream } from 'partex/stream';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { runPython } from '../spark/client.js';
import { processorFor } from './support.js';

const PEER = 'spec/interchange/peer.py';
const SCHEMA =
  'view STRING, coded STRING, flag BOOLEAN, at TIMESTAMP, day DATE, price DECIMAL(10,2), items ARRAY<INT>, tags MAP<STRING, STRUCT<n: BIGINT>>';

test("pyarrow's slices go through a processor, and pyarrow reads the result", async () => {
  const [processor, bytes] = [await processorFor(SCHEMA), Buffer.from(await runPython(PEER, ''), 'base64')];
  assert.equal(await runPython(PEER, Buffer.from(processArrow(processor, bytes)).toString('base64')), {
    view: ['é', null, 'longer than a view holds'],
    coded: ['a', null, 'a'],
    flag: [true, null, false],
    at: ['1970-01-01 00:00:00.000001+00:00', null, '1969-12-31 23:59:59.999999+00:00'],
    day: ['2024-01-02', '2024-01-03', '2024-01-04'],
    price: ['-1.25', null, '7.00'],
    items: [[1, null], null, []],
    tags: [[['k', { n: 1 }]], null, []],
  });
  const tables = await Readable.from([bytes.subarray(0, 99), bytes.subarray(99)])
    .pipe(arrowStream(processor))
    .toArray();
  assert.equal(
    tables.map(({ numRows }) => numRows),
    [3],
  );
});

test.run();
