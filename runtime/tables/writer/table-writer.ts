import type { Batch } from '../../batch/vector.js';
import { scratchRoot } from '../../storage/scratch.js';
import type { WriteTarget, WrittenFile } from '../table.js';
import { padBatch } from './padding.js';
import { PartitionFiles } from './partition-files.js';
import { Router } from './router.js';
import { type Extent, SpillFile } from './spill-file.js';

const BUFFER_BYTES = 16 * 1024 * 1024;
/** The buffer takes up to this many times its size if that may save a spill. */
const STRETCH = 4;
/** A very wide table gets more, or its row groups would be mostly metadata. */
const BUFFER_BYTES_PER_COLUMN = 64 * 1024;
/** Stretched, and with what encoding takes, it must still fit the heap's 4 GiB. */
const MAX_BUFFER_BYTES = 128 * 1024 * 1024;
const MIN_ROW_GROUP_ROWS = 2048;
/** The minimum doubles each time a file gains this many row groups, since its footer waits in memory. */
const ROW_GROUPS_PER_DOUBLING = 16;
const BUCKETS = 64;
/** Rows that are sure to be spilled go when they fill this part of the buffer, while they are still in the cache. */
const EARLY_SPILL = 1 / 8;
/** At this part of its size the buffer grows all the way. Doubling would touch twice the memory, a fault for each page. */
const FULL_GROWTH = 1 / 64;

/** One run through some partitions' rows: the task's input, or a bucket that an earlier pass spilled. */
interface Pass {
  readonly depth: number;
  readonly buckets: readonly Extent[][];
  /** Once spilled, a partition's later rows follow, so that they keep their order. */
  readonly spilled: Set<number>;
}

interface Piles {
  /** By partition. */
  readonly pileOf: Int32Array;
  readonly sizes: number[];
  readonly ready: number[];
}

interface WriterOptions {
  /** The folder for temporary files. */
  readonly scratch?: string;
  readonly bufferBytes?: number;
}

function startPass(depth: number): Pass {
  return { depth, buckets: Array.from({ length: BUCKETS }, () => []), spilled: new Set() };
}

/**
 * Routes one task's rows to Parquet files, one for each partition until the target size rolls it over.
 *
 * Rows gather in one buffer. When it is full, a partition with enough rows gets a row group. The rest are spilled into
 * buckets by partition, and at the end each bucket goes through the same buffer, where its few partitions fare better.
 */
export class TableWriter {
  private readonly router: Router;
  private readonly files: PartitionFiles;
  private readonly spillFile: SpillFile;
  private readonly bufferBytes: number;
  private readonly input = startPass(0);
  private hasGrown = false;
  /** How many times its size the buffer may take. */
  private stretch = 1;

  constructor(
    private readonly target: WriteTarget,
    taskId: string,
    { scratch = scratchRoot(), bufferBytes }: WriterOptions = {},
  ) {
    const byWidth = Math.min(target.definition.schema.length * BUFFER_BYTES_PER_COLUMN, MAX_BUFFER_BYTES);
    this.bufferBytes = bufferBytes ?? Math.max(BUFFER_BYTES, byWidth);
    this.spillFile = new SpillFile(scratch);
    this.router = new Router(target.definition);
    this.files = new PartitionFiles(target, taskId, this.router, scratch, this.bufferBytes);
  }

  /** The batch has the definition's columns, then each partition field that is not one. It is not kept. */
  async write(rows: Batch): Promise<void> {
    if (rows.length === 0) return;
    const { given, definition } = this.target;
    const batch = given ? padBatch(given, definition.schema, rows) : rows;
    const { buffer, buffered } = this.files;
    buffer.append(
      this.router.route(batch),
      buffered.map((index) => batch.columns[index]),
      this.router.partitions.length,
    );
    if (!this.hasGrown && buffer.bytes >= this.bufferBytes * FULL_GROWTH) {
      buffer.reserve(this.bufferBytes * STRETCH);
      this.hasGrown = true;
    }
    const isAllSpilled = this.input.spilled.size === this.router.partitions.length;
    if (buffer.bytes < this.bufferBytes * (isAllSpilled ? EARLY_SPILL : this.stretch)) return;
    const counts = this.counts();
    if (!isAllSpilled && this.stretch < STRETCH && this.wouldSpillMuch(counts)) this.stretch++;
    else await this.flush(this.input, counts, false);
  }

  async close(): Promise<WrittenFile[]> {
    try {
      await this.finish(this.input);
      return await this.files.close();
    } finally {
      this.spillFile.close();
    }
  }

  /** Removes all that was written. Call it after a failure, and with no other call under way. */
  async abort(): Promise<void> {
    this.spillFile.close();
    await this.files.abort();
  }

  private async finish(pass: Pass): Promise<void> {
    const { buffer } = this.files;
    await this.flush(pass, this.counts(), true);
    for (const bucket of pass.buckets) {
      if (bucket.length === 0) continue;
      const next = startPass(pass.depth + 1);
      for (const extent of bucket) {
        if (buffer.bytes >= this.bufferBytes * this.stretch) await this.flush(next, this.counts(), false);
        this.spillFile.read(extent, buffer);
      }
      await this.finish(next);
    }
  }

  /** A good share of a full buffer always is, so that passes come to an end. */
  private isEnoughForRowGroup(partition: number, rows: number): boolean {
    const doublings = Math.floor(this.files.rowGroupCount(partition) / ROW_GROUPS_PER_DOUBLING);
    return rows >= MIN_ROW_GROUP_ROWS * 2 ** doublings || rows * 8 >= this.files.buffer.length;
  }

  /** How many rows each partition has in the buffer. */
  private counts(): Int32Array {
    return this.files.buffer.counts(this.router.partitions.length);
  }

  private wouldSpillMuch(counts: Int32Array): boolean {
    const short = counts.reduce(
      (sum, rows, partition) => sum + (this.isEnoughForRowGroup(partition, rows) ? 0 : rows),
      0,
    );
    return short * 8 > this.files.buffer.length;
  }

  /** The first piles are the buckets. Each of the others is a partition that is `ready` to be written. */
  private choosePiles(pass: Pass, counts: Int32Array, isLast: boolean): Piles {
    const piles: Piles = { pileOf: new Int32Array(counts.length), sizes: new Array(BUCKETS).fill(0), ready: [] };
    const { pileOf, sizes, ready } = piles;
    const divisor = BUCKETS ** pass.depth;
    for (let partition = 0; partition < counts.length; partition++) {
      const count = counts[partition];
      if (count === 0) continue;
      if (!pass.spilled.has(partition) && (isLast || this.isEnoughForRowGroup(partition, count))) {
        pileOf[partition] = sizes.push(count) - 1;
        ready.push(partition);
      } else {
        pileOf[partition] = Math.floor(partition / divisor) % BUCKETS;
        sizes[pileOf[partition]] += count;
        pass.spilled.add(partition);
      }
    }
    return piles;
  }

  private async flush(pass: Pass, counts: Int32Array, isLast: boolean): Promise<void> {
    const { buffer } = this.files;
    const piles = this.choosePiles(pass, counts, isLast);
    const rows = buffer.deal(piles.pileOf, piles.sizes);
    this.spillFile.write(buffer, rows.slice(0, BUCKETS)).forEach((extent, bucket) => {
      if (extent.rows > 0) pass.buckets[bucket].push(extent);
    });
    const rowBytes = buffer.plainBytes / buffer.length;
    for (const partition of piles.ready)
      await this.files.write(partition, rows[piles.pileOf[partition]], rowBytes, isLast);
    buffer.clear();
  }
}
