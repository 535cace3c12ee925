import { closeSync, openSync, readSync, unlinkSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { INTERNAL_ERROR } from '../../conditions/common.js';
import { ByteSink } from '../../formats/parquet/bytes.js';
import { SpilledBlock } from '../../formats/parquet/write/store.js';
import { onDisk } from '../../storage/local-errors.js';
import { fail } from '../../values/error.js';
import type { RowBuffer } from './row-buffer.js';

export interface Extent {
  readonly position: number;
  readonly size: number;
  readonly rows: number;
}

/** Rows that wait on local disk. The file loses its name at once, so not even a crash leaves it behind. */
export class SpillFile {
  private readonly path = join(tmpdir(), `partex-${process.pid}-${Math.random().toString(36).slice(2)}.spill`);
  private readonly memory = new ByteSink();
  private descriptor: number | undefined;
  private size = 0;

  write(buffer: RowBuffer, rows: Int32Array): Extent {
    const { memory, path, size: position } = this;
    memory.size = 0;
    buffer.spill(rows, memory);
    onDisk('write the temporary file', path, () => {
      if (this.descriptor === undefined) {
        this.descriptor = openSync(path, 'wx+', 0o600);
        unlinkSync(path);
      }
      for (let done = 0; done < memory.size; ) {
        done += writeSync(this.descriptor, memory.bytes, done, memory.size - done, position + done);
      }
    });
    this.size += memory.size;
    return { position, size: memory.size, rows: rows.length };
  }

  /** Appends the rows to the buffer. */
  read({ position, size, rows }: Extent, buffer: RowBuffer): void {
    // It has not shrunk since it held this block.
    const { bytes } = this.memory;
    onDisk('read the temporary file', this.path, () => {
      for (let done = 0; done < size; ) {
        const count = readSync(this.descriptor as number, bytes, done, size - done, position + done);
        done += count || fail(INTERNAL_ERROR, `The temporary file ${this.path} is cut short.`);
      }
    });
    buffer.restore(new SpilledBlock(bytes), rows);
  }

  close(): void {
    if (this.descriptor !== undefined) closeSync(this.descriptor);
    this.descriptor = undefined;
  }
}
