import { highHalf, joinAddress, lowHalf } from '../../trace/access.js';

const LINE_SHIFT = 7;
const LINE_BYTES = 1 << LINE_SHIFT;
const LINE_WORDS = LINE_BYTES / 4;

function atLeast(array: Int32Array, length: number): Int32Array {
  if (length <= array.length) return array;
  const larger = new Int32Array(Math.max(length, 2 * array.length));
  larger.set(array);
  return larger;
}

/**
 * The part of physical memory that holds page tables, as 32-bit words. Most of a table stays zero, so only
 * the 128-byte lines that were written take room: the others all share line 0.
 */
export class PhysicalMemory {
  /** Told of every change, with the bits that it flips. */
  onChange: ((address: number, flipped: number) => void) | undefined;
  /** By line of the address space, where its words start. */
  private lines: Int32Array = new Int32Array(0);
  private words: Int32Array = new Int32Array(64 * LINE_WORDS);
  private wordsUsed = LINE_WORDS;

  /** Makes the addresses below `end` exist. */
  extendTo(end: number): void {
    this.lines = atLeast(this.lines, Math.ceil(end / LINE_BYTES));
  }

  read(address: number): number {
    return this.words[this.lines[address >>> LINE_SHIFT] + ((address >>> 2) & (LINE_WORDS - 1))];
  }

  write(address: number, value: number): void {
    const flipped = this.read(address) ^ value;
    if (flipped === 0) return;
    const line = address >>> LINE_SHIFT;
    if (this.lines[line] === 0) {
      this.lines[line] = this.wordsUsed;
      this.wordsUsed += LINE_WORDS;
      this.words = atLeast(this.words, this.wordsUsed);
    }
    this.words[this.lines[line] + ((address >>> 2) & (LINE_WORDS - 1))] = value;
    this.onChange?.(address, flipped);
  }

  /** Entries are little-endian, and have 4 or 8 bytes. */
  readHighHalf(address: number, bytes: number): number {
    return bytes === 8 ? this.read(address + 4) : 0;
  }

  readEntry(address: number, bytes: number): bigint {
    return joinAddress(this.read(address), this.readHighHalf(address, bytes));
  }

  writeEntry(address: number, bytes: number, entry: bigint): void {
    this.write(address, lowHalf(entry));
    if (bytes === 8) this.write(address + 4, highHalf(entry));
  }

  /** The addresses of a table's entries that are not zero, in order. */
  usedEntries(table: number, tableBytes: number, entryBytes: number): number[] {
    const used: number[] = [];
    for (let line = table; line < table + tableBytes; line += LINE_BYTES) {
      if (this.lines[line >>> LINE_SHIFT] === 0) continue;
      for (let entry = line; entry < line + LINE_BYTES; entry += entryBytes) {
        if (this.read(entry) !== 0) used.push(entry);
      }
    }
    return used;
  }
}
