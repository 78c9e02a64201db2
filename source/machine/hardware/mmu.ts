import type { Paging } from '../arch/paging.js';
import type { PhysicalMemory } from './memory.js';
import { tagOf } from './tag.js';
import { NO_SLOT, type Tlb } from './tlb.js';

/** Called when an entry is not present. The walk starts again when it returns. */
export type FaultHandler = (low: number, high: number, depth: number) => void;

/** Translates addresses. It only walks the tables: adding to them is the kernel's work. */
export class Mmu {
  /** The root register and the address-space tag. The kernel loads both on a switch. */
  root = 0;
  pid = 0;
  /** Whether the last translation came from the TLB. */
  hit = false;

  constructor(
    readonly paging: Paging,
    private readonly memory: PhysicalMemory,
    /** A split or second-level TLB would be consulted in translate, beside this one. */
    readonly tlb: Tlb,
    private readonly onFault: FaultHandler,
  ) {}

  /** Gives the frame for a virtual address, in two halves. `write` is 1 for a store, else 0. */
  translate(low: number, high: number, write: number): number {
    const { tlb, paging } = this;
    const tag = tagOf(low, paging.offsetMask, this.pid);
    const slot = tlb.find(tag, high);
    this.hit = slot !== NO_SLOT;
    if (slot === NO_SLOT) {
      const frame = this.walk(low, high, write);
      tlb.fill(paging.pageOf(low, high), tag, high, frame, write);
      return frame;
    }
    if (write > tlb.dirty[slot]) {
      // The first write through a cached entry goes back to the table, to mark the page dirty there.
      this.walk(low, high, write);
      tlb.dirty[slot] = 1;
    }
    tlb.touch(slot);
    return tlb.frame[slot];
  }

  /*
   * Each level takes its own bits of the address as an index into one table. The entry there points to the
   * next level's table or, at the last level, to the frame:
   *
   *   | index 0 | index 1 | ... | last index | offset |
   *        |         |               |
   *   root[·] -> table[·] -> ... table[·] -> frame
   */
  private walk(low: number, high: number, write: number): number {
    const { paging, memory } = this;
    let table = this.root;
    for (let depth = 0; ; depth++) {
      const address = paging.entryAddress(table, depth, low, high);
      const entry = memory.read(address);
      if ((entry & paging.present) === 0) {
        this.onFault(low, high, depth);
        return this.walk(low, high, write);
      }
      const mapsPage = depth === paging.levels.length - 1;
      let marked = entry | (mapsPage ? paging.pageAccessed : paging.tableAccessed);
      if (mapsPage && write) marked = (marked | paging.dirtySet) & ~paging.dirtyClear;
      if (marked !== entry) memory.write(address, marked);
      if (mapsPage) return paging.frameIn(entry, memory.readHighHalf(address, paging.entryBytes));
      table = paging.tableIn(entry);
    }
  }
}
