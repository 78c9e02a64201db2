import type { Mapping } from '../hardware/mapping.js';
import type { PhysicalMemory } from '../hardware/memory.js';
import type { Store } from '../state/store.js';
import type { Words } from '../state/words.js';

/** Places in MISS_CAUSES. */
export const COLD = 0;
export const REPLACED = 1;
export const FLUSHED = 2;
export const PAGED_OUT = 3;

/**
 * How and when each page last left one TLB, or memory. That is what names the cause of its next miss.
 * A page has two words: the low half of the position, and the high half times 4 plus the cause.
 */
export class Departures {
  readonly words: Words;
  readonly wordsPerCell: number;

  constructor(
    store: Store,
    private readonly memory: PhysicalMemory,
    entryBytes: number,
  ) {
    this.words = store.words();
    this.wordsPerCell = entryBytes === 8 ? 1 : 2;
  }

  record(page: Mapping, position: number, cause: number): void {
    const at = this.placeOf(page);
    const array = this.words.open(at, at + 2);
    array[at] = position;
    array[at + 1] = ((position * 2 ** -32) << 2) | cause;
  }

  /** COLD if it has never left. */
  causeOf(page: Mapping): number {
    return this.words.get(this.placeOf(page) + 1) & 3;
  }

  /** 0 if it has never left. */
  positionOf(page: Mapping): number {
    const at = this.placeOf(page);
    return (this.words.get(at + 1) >> 2) * 2 ** 32 + (this.words.get(at) >>> 0);
  }

  private placeOf({ entry }: Mapping): number {
    return this.memory.cellOf(entry) * this.wordsPerCell;
  }
}
