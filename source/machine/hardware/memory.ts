import { joinAddress } from '../../trace/access.js';
import type { Store } from '../state/store.js';
import type { Words } from '../state/words.js';

export const LINE_SHIFT = 7;
const LINE_BYTES = 1 << LINE_SHIFT;
export const LINE_WORDS = LINE_BYTES / 4;

/**
 * The part of physical memory that holds page tables, as 32-bit words. Most of a table stays zero, so only
 * the 128-byte lines that were written take room: the others all share line 0.
 */
export class PhysicalMemory {
  /** By line of the address space, where its words start. */
  readonly lines: Words;
  readonly words: Words;
  private readonly state: { wordsUsed: number };

  constructor(
    store: Store,
    readonly start: number,
  ) {
    this.lines = store.words();
    this.words = store.words();
    this.words.resize(LINE_WORDS);
    this.state = store.record({ wordsUsed: LINE_WORDS });
  }

  /** Numbers the words that have been written, with few gaps. */
  cellOf(address: number): number {
    return this.lines.get((address - this.start) >>> LINE_SHIFT) + ((address >>> 2) & (LINE_WORDS - 1));
  }

  read(address: number): number {
    return this.words.array[this.cellOf(address)];
  }

  write(address: number, value: number): void {
    if (this.cellOf(address) < LINE_WORDS) {
      if (value === 0) return;
      this.lines.set((address - this.start) >>> LINE_SHIFT, this.state.wordsUsed);
      this.state.wordsUsed += LINE_WORDS;
    }
    this.words.set(this.cellOf(address), value);
  }

  /** Entries are little-endian, and have 4 or 8 bytes. */
  readHighHalf(address: number, bytes: number): number {
    return bytes === 8 ? this.read(address + 4) : 0;
  }

  readEntry(address: number, bytes: number): bigint {
    return joinAddress(this.read(address), this.readHighHalf(address, bytes));
  }

  writeEntry(address: number, bytes: number, low: number, high: number): void {
    this.write(address, low);
    if (bytes === 8) this.write(address + 4, high);
  }

  /** The addresses of a table's entries that are not zero, in order. */
  usedEntries(table: number, tableBytes: number, entryBytes: number): number[] {
    const used: number[] = [];
    for (let entry = table; entry < table + tableBytes; ) {
      if (this.read(entry) !== 0) used.push(entry);
      entry += this.cellOf(entry) < LINE_WORDS ? LINE_BYTES - (entry % LINE_BYTES) : entryBytes;
    }
    return used;
  }
}
