import type { PhysicalMemory } from '../../machine/hardware/memory.js';

/**
 * Every change to the page tables, in order. There are a few for each page (mapped, accessed, dirtied,
 * released) however long the trace is, so a checkpoint holds a place in this journal instead of the tables.
 */
export class TableJournal {
  length = 0;
  /** Pairs of an address and the bits that flipped there. Flipping them again undoes the change. */
  private changes = new Int32Array(1024);

  record(address: number, flipped: number): void {
    if (2 * this.length === this.changes.length) {
      const larger = new Int32Array(2 * this.changes.length);
      larger.set(this.changes);
      this.changes = larger;
    }
    this.changes[2 * this.length] = address;
    this.changes[2 * this.length + 1] = flipped;
    this.length++;
  }

  /** Takes memory from one place in the journal to another, in either direction. */
  move(memory: PhysicalMemory, from: number, to: number): void {
    for (let change = Math.min(from, to); change < Math.max(from, to); change++) {
      const address = this.changes[2 * change] >>> 0;
      memory.write(address, memory.read(address) ^ this.changes[2 * change + 1]);
    }
  }
}
