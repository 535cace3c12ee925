/** An object that is put together from parts. */
import {
  AbortMultipartUploadCommand,
  type CompletedPart,
  CompleteMultipartUploadCommand,
  CreateMultipartUploadCommand,
  UploadPartCommand,
  UploadPartCopyCommand,
} from '@aws-sdk/client-s3';
import { statusOf } from './errors.js';
import { stat } from './read.js';
import { request } from './request.js';

/** Parts are added one at a time. */
export class Multipart {
  private readonly parts: CompletedPart[] = [];
  private size = 0;

  private constructor(
    private readonly path: string,
    private readonly UploadId: string | undefined,
  ) {}

  static async begin(path: string): Promise<Multipart> {
    const { UploadId } = await request('write', path, (client, address) =>
      client.send(new CreateMultipartUploadCommand(address)),
    );
    return new Multipart(path, UploadId);
  }

  async add(Body: Uint8Array): Promise<void> {
    const part = { UploadId: this.UploadId, PartNumber: this.parts.length + 1 };
    const { ETag } = await request('write', this.path, (client, address) =>
      client.send(new UploadPartCommand({ ...address, ...part, Body })),
    );
    this.added(ETag, Body.length);
  }

  /** Adds the next `length` bytes of another object. */
  async copy(CopySource: string, length: number): Promise<void> {
    const CopySourceRange = `bytes=${this.size}-${this.size + length - 1}`;
    const part = { UploadId: this.UploadId, PartNumber: this.parts.length + 1, CopySource, CopySourceRange };
    const { CopyPartResult } = await request('write', this.path, (client, address) =>
      client.send(new UploadPartCopyCommand({ ...address, ...part })),
    );
    this.added(CopyPartResult?.ETag, length);
  }

  async complete(): Promise<void> {
    const { path, UploadId, parts } = this;
    try {
      await request('write', path, (client, address) =>
        client.send(new CompleteMultipartUploadCommand({ ...address, UploadId, MultipartUpload: { Parts: parts } })),
      );
    } catch (error) {
      // After a lost reply, the next attempt finds no such upload.
      if ((await stat(path).catch(() => undefined))?.size !== this.size) throw error;
    }
  }

  async abort(): Promise<void> {
    await request('abort the upload of', this.path, async (client, address) => {
      try {
        await client.send(new AbortMultipartUploadCommand({ ...address, UploadId: this.UploadId }));
      } catch (error) {
        if (statusOf(error) !== 404) throw error;
      }
    });
  }

  private added(ETag: string | undefined, length: number): void {
    this.parts.push({ ETag, PartNumber: this.parts.length + 1 });
    this.size += length;
  }
}
