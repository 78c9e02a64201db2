import {
  type AccessSource,
  type Batch,
  EMPTY_BATCH,
  holds,
  isBatch,
  type NoAccess,
} from '../../trace/access.js';

export interface ProcessCounts {
  accesses: number;
  /** Second lookups, for accesses that end in the next page. */
  crossings: number;
  misses: number;
  pageFaults: number;
  tables: number;
  exited: boolean;
}

/** One trace, and the address space that it runs in. */
export class Process {
  readonly counts: ProcessCounts = {
    accesses: 0,
    crossings: 0,
    misses: 0,
    pageFaults: 0,
    tables: 1,
    exited: false,
  };
  /** After `peek` has said 'ready', it holds the next access. */
  batch: Batch = EMPTY_BATCH;

  constructor(
    readonly pid: number,
    readonly root: number,
    private readonly source: AccessSource,
  ) {}

  peek(): 'ready' | NoAccess {
    if (holds(this.batch, this.counts.accesses)) return 'ready';
    const found = this.source.batchAt(this.counts.accesses);
    if (!isBatch(found)) return found;
    this.batch = found;
    return 'ready';
  }
}
