/** As much of S3 as partex uses, in memory, with the limits that S3's reference gives. */
import { randomUUID } from 'node:crypto';
import { errorReply } from './loopback.js';

const MIN_PART_BYTES = 5 * 2 ** 20;
const TIME = new Date('2026-01-02T03:04:05.678Z');

const tags = (fields) =>
  Object.entries(fields)
    .map(([name, value]) => `<${name}>${value}</${name}>`)
    .join('');
const document = (name, fields, more = '') => ({ body: `<${name}>${tags(fields)}${more}</${name}>` });
const ENTITIES = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };
const valuesOf = (body, name) =>
  [...String(body).matchAll(new RegExp(`<${name}>(.*?)</${name}>`, 'gs'))].map(([, text]) =>
    text.replace(/&(\w+);/g, (_, entity) => ENTITIES[entity]),
  );

export class MockBucket {
  readonly objects = new Map<string, Buffer>();
  readonly uploads = new Map<string, Buffer[]>();

  answer = (request) => {
    const { method, bucket, key, query } = request;
    if (bucket !== 'bucket') return errorReply(404, 'NoSuchBucket');
    if (query.has('list-type')) return this.list(query);
    if (query.has('delete')) return this.removeAll(valuesOf(request.body, 'Key'));
    if (query.has('uploads') || query.has('uploadId')) return this.multipart(request);
    if (method === 'PUT') return this.put(request);
    if (method !== 'DELETE') return this.get(request);
    this.objects.delete(key);
    return { status: 204 };
  };

  keysBelow(prefix) {
    return [...this.objects.keys()].filter((key) => key.startsWith(prefix)).sort();
  }

  private get({ key, headers }) {
    const body = this.objects.get(key);
    if (!body) return errorReply(404, 'NoSuchKey');
    if (!headers.range)
      return { body, headers: { 'content-length': body.length, 'last-modified': TIME.toUTCString() } };
    const [first, last] = headers.range.match(/\d+/g).map(Number);
    if (first >= body.length) return errorReply(416, 'InvalidRange');
    const part = body.subarray(first, (last ?? body.length) + 1);
    const range = `bytes ${first}-${first + part.length - 1}/${body.length}`;
    return { status: 206, body: part, headers: { 'content-range': range } };
  }

  private put({ key, headers, body }) {
    if (headers['if-none-match'] && this.objects.has(key)) return errorReply(412, 'PreconditionFailed');
    const source = headers['x-amz-copy-source'];
    const content = source ? this.objects.get(decodeURIComponent(source).replace('bucket/', '')) : body;
    if (!content) return errorReply(404, 'NoSuchKey');
    this.objects.set(key, content);
    return source ? document('CopyObjectResult', { ETag: 'copy' }) : {};
  }

  private removeAll(keys) {
    if (keys.length > 1000 || keys.some((key) => /\p{Cc}/u.test(key))) return errorReply(400, 'MalformedXML');
    for (const key of keys) this.objects.delete(key);
    return document('DeleteResult', {});
  }

  private list(query) {
    const prefix = query.get('prefix') ?? '';
    const after = query.get('continuation-token') ?? query.get('start-after') ?? '';
    const keys = this.keysBelow(prefix).filter(
      (key) => key > after && !(query.has('delimiter') && key.includes('/', prefix.length)),
    );
    const page = keys.slice(0, 1000);
    const contents = page.map((key) => {
      const Key = encodeURIComponent(key).replaceAll('%20', '+');
      return tags({ Contents: tags({ Key, Size: this.objects.get(key).length, LastModified: TIME.toISOString() }) });
    });
    const more = keys.length > page.length ? { IsTruncated: true, NextContinuationToken: page.at(-1) } : {};
    return document('ListBucketResult', { EncodingType: 'url', ...more }, contents.join(''));
  }

  private multipart({ method, key, query, body, headers }) {
    const id = query.get('uploadId') ?? randomUUID();
    if (query.has('uploads')) {
      this.uploads.set(id, []);
      return document('InitiateMultipartUploadResult', { UploadId: id });
    }
    const parts = this.uploads.get(id);
    if (!parts) return errorReply(404, 'NoSuchUpload');
    if (method === 'PUT') {
      const ETag = `part${query.get('partNumber')}`;
      parts[query.get('partNumber')] = body;
      return headers['x-amz-copy-source'] ? document('CopyPartResult', { ETag }) : { headers: { ETag } };
    }
    if (method === 'POST') {
      const chosen = valuesOf(body, 'ETag').map((tag) => parts[tag.replace('part', '')]);
      if (chosen.slice(0, -1).some(({ length }) => length < MIN_PART_BYTES)) return errorReply(400, 'EntityTooSmall');
      this.objects.set(key, Buffer.concat(chosen));
    }
    this.uploads.delete(id);
    return method === 'POST' ? document('CompleteMultipartUploadResult', { Key: 'done' }) : { status: 204 };
  }
}
