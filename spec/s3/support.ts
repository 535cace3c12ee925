import { randomUUID } from 'node:crypto';
import { Warehouse } from '../tables/support.js';
import { Endpoint } from './loopback.js';
import { MockBucket } from './mock.js';

/** An empty warehouse in the bucket `bucket`. Its table `t` has the keys that start with `prefix`. */
export function warehouseOnS3() {
  const name = randomUUID();
  const root = `s3://bucket/${name}`;
  return Object.assign(new Warehouse(), { root, path: `${root}/default/t`, prefix: `${name}/default/t/` });
}

/** Gives each test of the suite an empty bucket and no faults. */
export async function mockFor(test) {
  const bucket = new MockBucket();
  const endpoint = await Endpoint.start(bucket.answer);
  test.before.each(() => {
    endpoint.reset();
    bucket.objects.clear();
    bucket.uploads.clear();
    delete process.env.AWS_MAX_ATTEMPTS;
  });
  return { bucket, endpoint };
}
