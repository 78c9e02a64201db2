import type { Row } from '../state/row.js';
import type { Store } from '../state/store.js';
import type { Mapping, Mappings } from './mapping.js';

export const NO_SLOT = -1;

/** Large and odd, so that a product's top bits depend on all the others. */
export const SPACE_MIXER = 0x632be5ab;
export const TAG_MIXER = 0x9e3779b1;

/** Finds the slot that holds a page. Hardware compares all of a set's tags at once; this hash table stands in for that. */
export class TagIndex {
  /** Chains of slots, each stored plus one. */
  readonly firstIn: Row;
  readonly next: Row;
  readonly bucketAt: Row;
  readonly bucketShift: number;

  constructor(
    store: Store,
    private readonly mappings: Mappings,
    slots: number,
  ) {
    this.bucketShift = Math.clz32(Math.max(4 * slots, 512) - 1);
    this.firstIn = store.row(2 ** (32 - this.bucketShift));
    this.next = store.row(slots);
    this.bucketAt = store.row(slots);
  }

  find(page: Mapping): number {
    let slot = this.firstIn.array[this.bucketOf(page)] - 1;
    while (slot !== NO_SLOT && !this.mappings.holds(slot, page)) slot = this.next.array[slot] - 1;
    return slot;
  }

  add(page: Mapping, slot: number): void {
    const bucket = this.bucketOf(page);
    this.bucketAt.array[slot] = bucket;
    this.next.array[slot] = this.firstIn.array[bucket];
    this.firstIn.array[bucket] = slot + 1;
  }

  remove(slot: number): void {
    const firstIn = this.firstIn.array;
    const next = this.next.array;
    const bucket = this.bucketAt.array[slot];
    let before = firstIn[bucket] - 1;
    if (before === slot) {
      firstIn[bucket] = next[slot];
      return;
    }
    while (next[before] !== slot + 1) before = next[before] - 1;
    next[before] = next[slot];
  }

  private bucketOf({ space, pageLow, pageHigh }: Mapping): number {
    const tag = (pageLow + pageHigh + Math.imul(space, SPACE_MIXER)) | 0;
    return Math.imul(tag, TAG_MIXER) >>> this.bucketShift;
  }
}
