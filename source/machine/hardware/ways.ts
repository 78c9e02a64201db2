import type { Row } from '../state/row.js';
import type { Store } from '../state/store.js';
import { NO_SLOT } from './tag-index.js';

/** Hands out a TLB's free slots. Set s has slots `s * ways` and up, and takes them in order. */
export class Ways {
  readonly state: { taken: number; holes: number };
  /** The slots that were taken since the last flush, so that the next need not look at the others. */
  readonly takenSlots: Row;
  readonly takenInSet: Row;
  /** For each set, a chain of the slots that were freed singly, each stored plus one. */
  readonly firstHole: Row;
  readonly nextHole: Row;

  constructor(
    store: Store,
    sets: number,
    private readonly ways: number,
  ) {
    this.state = store.record({ taken: 0, holes: 0 });
    this.takenSlots = store.row(sets * ways);
    this.takenInSet = store.row(sets);
    this.firstHole = store.row(sets);
    this.nextHole = store.row(sets * ways);
  }

  get inUse(): number {
    return this.state.taken - this.state.holes;
  }

  isFull(set: number): boolean {
    return this.takenInSet.array[set] === this.ways && this.firstHole.array[set] === 0;
  }

  /** NO_SLOT if the set is full. */
  take(set: number): number {
    if (this.isFull(set)) return NO_SLOT;
    const hole = this.firstHole.array[set] - 1;
    if (hole !== NO_SLOT) {
      this.firstHole.array[set] = this.nextHole.array[hole];
      this.state.holes--;
      return hole;
    }
    const way = this.takenInSet.array[set];
    this.takenInSet.array[set] = way + 1;
    this.takenSlots.array[this.state.taken++] = set * this.ways + way;
    return set * this.ways + way;
  }

  free(slot: number): void {
    const set = (slot / this.ways) | 0;
    this.nextHole.array[slot] = this.firstHole.array[set];
    this.firstHole.array[set] = slot + 1;
    this.state.holes++;
  }

  freeAll(): void {
    for (let at = 0; at < this.state.taken; at++) {
      const set = (this.takenSlots.array[at] / this.ways) | 0;
      this.takenInSet.array[set] = 0;
      this.firstHole.array[set] = 0;
    }
    this.state.taken = 0;
    this.state.holes = 0;
  }

  /** How many slots were taken since the last flush, holes included. */
  get taken(): number {
    return this.state.taken;
  }

  /** The slot that was taken after `earlier` others. */
  takenSlot(earlier: number): number {
    return this.takenSlots.array[earlier];
  }
}
