import { countUpTo } from '../../sorted.js';

/** A slot of the hash table: the halves of an address, and the instruction's number, or 0 while it is free. */
const SLOT_WORDS = 3;
const NUMBER = 2;
const FIRST_SLOTS = 64;

interface Renamings {
  readonly from: number[];
  readonly sites: number[];
}

/** The site of each instruction, at any point of a trace. */
export class CodeMap {
  /** Keyed by two 32-bit words, since a Map would box every address that it is asked for. */
  private table = new Int32Array(FIRST_SLOTS * SLOT_WORDS);
  /** With this seed unknown, no file can be made of addresses that all collide. */
  private readonly seed = (Math.random() * 2 ** 32) | 0;
  /** By an instruction's number: its first site, the access from which that holds, and its later sites. */
  private readonly firstSites = [0];
  private readonly firstFrom = [0];
  private readonly renamings: (Renamings | undefined)[] = [undefined];

  /** `from` never decreases. Tells whether the address had another site before. */
  name(address: number, site: number, from: number): boolean {
    const low = address | 0;
    const high = Math.floor(address / 2 ** 32);
    const slot = this.slotOf(low, high);
    const known = this.table[slot + NUMBER];
    if (known !== 0) {
      if ((this.renamings[known]?.sites.at(-1) ?? this.firstSites[known]) === site) return false;
      this.renamings[known] ??= { from: [], sites: [] };
      this.renamings[known].from.push(from);
      this.renamings[known].sites.push(site);
      return true;
    }
    this.fill(slot, low, high, this.firstSites.length);
    this.firstSites.push(site);
    this.firstFrom.push(from);
    this.renamings.push(undefined);
    if (2 * SLOT_WORDS * this.firstSites.length > this.table.length) this.grow();
    return false;
  }

  siteAt(low: number, high: number, index: number): number {
    const number = this.table[this.slotOf(low | 0, high | 0) + NUMBER];
    if (index < this.firstFrom[number]) return 0;
    const later = this.renamings[number];
    if (later === undefined || index < later.from[0]) return this.firstSites[number];
    return later.sites[countUpTo(later.from, index) - 1];
  }

  /** The slot that holds the address, or the free one where it belongs. */
  private slotOf(low: number, high: number): number {
    const { table } = this;
    const mask = table.length / SLOT_WORDS - 1;
    const mixed = Math.imul(low ^ this.seed, 0x9e3779b1);
    const hash = Math.imul(mixed ^ (mixed >>> 15) ^ high, 0x85ebca6b);
    for (let place = hash >>> Math.clz32(mask); ; place = (place + 1) & mask) {
      const slot = place * SLOT_WORDS;
      if (table[slot + NUMBER] === 0 || (table[slot] === low && table[slot + 1] === high)) return slot;
    }
  }

  private fill(slot: number, low: number, high: number, number: number): void {
    this.table[slot] = low;
    this.table[slot + 1] = high;
    this.table[slot + NUMBER] = number;
  }

  private grow(): void {
    const old = this.table;
    this.table = new Int32Array(2 * old.length);
    for (let slot = 0; slot < old.length; slot += SLOT_WORDS) {
      const number = old[slot + NUMBER];
      if (number !== 0) this.fill(this.slotOf(old[slot], old[slot + 1]), old[slot], old[slot + 1], number);
    }
  }
}
