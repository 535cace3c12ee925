import { DeleteObjectCommand, DeleteObjectsCommand } from '@aws-sdk/client-s3';
import { addressOf } from './address.js';
import { replyError } from './errors.js';
import { request } from './request.js';

const KEYS_PER_REQUEST = 1000;
/** What the XML of a batch cannot carry, or a parser might trim. */
const UNFIT_FOR_XML = /[\p{Cc}\ufffe\uffff]|\s$/u;

async function removeOne(path: string): Promise<void> {
  await request('remove', path, (client, address) => client.send(new DeleteObjectCommand(address)));
}

async function removeBatch(paths: readonly string[]): Promise<void> {
  if (paths.length === 1) return removeOne(paths[0]);
  const Objects = paths.map((path) => ({ Key: addressOf(path).Key }));
  await request(`remove ${paths.length} files, from`, paths[0], async (client, { Bucket }) => {
    const { Errors } = await client.send(new DeleteObjectsCommand({ Bucket, Delete: { Objects, Quiet: true } }));
    // The reply is 200 even if every key failed.
    const failed = Errors?.find(({ Code }) => Code !== 'NoSuchKey');
    if (failed) throw replyError(failed.Code ?? 'InternalError', `${failed.Key}: ${failed.Message}`);
  });
}

/** Batches go one at a time: callers put last what must outlast a crash, and S3 would throttle several. */
export async function remove(paths: readonly string[]): Promise<void> {
  const sharesBatch = (first: string, path: string): boolean =>
    !UNFIT_FOR_XML.test(first) && !UNFIT_FOR_XML.test(path) && addressOf(first).Bucket === addressOf(path).Bucket;
  for (let start = 0, end = 1; start < paths.length; start = end++) {
    while (end < paths.length && end - start < KEYS_PER_REQUEST && sharesBatch(paths[start], paths[end])) end++;
    await removeBatch(paths.slice(start, end));
  }
}
