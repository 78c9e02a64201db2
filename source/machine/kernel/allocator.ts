import { RunError } from '../../errors.js';
import { byteSize, grouped } from '../../text/numbers.js';
import type { Paging } from '../arch/paging.js';
import type { PhysicalMemory } from '../hardware/memory.js';

/*
 * Physical memory:
 *
 *   0x100000 and up      page tables, each aligned to its size
 *   0x100000000 and up   data frames
 *
 * Both are handed out in order and never reused, so an address means one thing throughout a run.
 */
const TABLES_START = 0x100000;
const MAX_TABLE_BYTES = 2 ** 31;
const FRAMES_START = 0x100000000;

export class Allocator {
  /** How many of each have been handed out. */
  tables = 0;
  frames = 0;
  readonly firstFrame: number;
  private readonly firstTable: number;

  constructor(
    private readonly paging: Paging,
    private readonly memory: PhysicalMemory,
  ) {
    this.firstFrame = (FRAMES_START / 2 ** paging.offsetBits) | 0;
    this.firstTable = Math.max(TABLES_START, paging.tableBytes);
  }

  /** Throws unless this much is left, so that a fault is handled whole or not at all. */
  ensure(tables: number, frames: number): void {
    const { tableBytes, frameLimit, arch } = this.paging;
    if ((this.tables + tables) * tableBytes > MAX_TABLE_BYTES) {
      throw new RunError(
        `Out of page-table memory: the limit is 2 GiB, or ${grouped(this.tables)} tables of ${byteSize(tableBytes)}. ` +
          'Use fewer traces, larger pages or addresses that are less scattered.',
      );
    }
    if (this.firstFrame + this.frames + frames > frameLimit) {
      throw new RunError(
        `Out of physical memory: all ${grouped(this.frames)} frames that ${arch.name} entries can name are used. ` +
          'Choose another --arch or a smaller --page-size.',
      );
    }
  }

  newTable(): number {
    this.setCounts(this.tables + 1, this.frames);
    return this.firstTable + (this.tables - 1) * this.paging.tableBytes;
  }

  newFrame(): number {
    return this.firstFrame + this.frames++;
  }

  setCounts(tables: number, frames: number): void {
    this.tables = tables;
    this.frames = frames;
    this.memory.extendTo(this.firstTable + tables * this.paging.tableBytes);
  }
}
