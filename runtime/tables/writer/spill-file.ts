import type { List } from '../../formats/assembly/heap.js';
import { SavedRows } from '../../formats/assembly/stores.js';
import { ByteSink } from '../../formats/bytes.js';
import type { RowBuffer } from '../../rows/row-buffer.js';
import { ScratchFile } from '../../storage/scratch.js';

const KEPT_BLOCK_BYTES = 256 * 1024;

export interface Extent {
  readonly position: number;
  readonly size: number;
  readonly rows: number;
}

/** Rows that wait on local disk. */
export class SpillFile {
  private readonly file: ScratchFile;
  private readonly blocks: ByteSink[] = [];
  private readonly memory = new ByteSink();

  constructor(scratchRoot: string) {
    this.file = new ScratchFile(scratchRoot);
  }

  /** Returns where each pile of the buffer's rows went. */
  write(buffer: RowBuffer, piles: readonly List[]): Extent[] {
    while (this.blocks.length < piles.length) this.blocks.push(new ByteSink());
    buffer.spill(piles, this.blocks);
    return piles.map(({ count: rows }, pile) => {
      const block = this.blocks[pile];
      const extent = { position: this.file.size, size: block.size, rows };
      if (rows > 0) this.file.write(block.contents());
      // Skewed piles would otherwise each grow to the size of the whole buffer.
      if (block.bytes.length > KEPT_BLOCK_BYTES) this.blocks[pile] = new ByteSink();
      block.size = 0;
      return extent;
    });
  }

  /** Appends the rows to the buffer. */
  read({ position, size, rows }: Extent, buffer: RowBuffer): void {
    const bytes = this.memory.lend(size);
    this.file.read(position, bytes.subarray(0, size));
    buffer.restore(new SavedRows(bytes), rows);
  }

  close(): void {
    this.file.close();
  }
}
