const ABSENT = -1;
/** What is left where an exit removed an entry: a free slot in every TLB that reaches so deep. */
const HOLE = -2;

function bitCount(word: number): number {
  const pairs = word - ((word >>> 1) & 0x55555555);
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

/**
 * Pages in the order of their last use. An LRU TLB of n entries holds exactly the top n, so a page's depth
 * here says at once which sizes hit (Mattson's stack algorithm).
 *
 * Moving a page to the top of an array would cost its depth. Instead each use takes the next time stamp, a
 * bit marks the stamps that are still some page's latest, and a depth is a count of bits.
 */
export class LruStack {
  private stampOf = new Int32Array(0);
  private readonly pageAt: Int32Array;
  private readonly marks: Int32Array;
  /** The marks in each 1,024 stamps. */
  private readonly blockCounts: Int32Array;
  /** The holes' stamps, the topmost last. */
  private holes: number[] = [];
  private next = 0;
  private oldest = 0;
  private height = 0;
  private lifted = 0;

  constructor(private readonly capacity: number) {
    const blocks = Math.ceil((4 * capacity) / 1024) + 8;
    this.pageAt = new Int32Array(1024 * blocks);
    this.marks = new Int32Array(32 * blocks);
    this.blockCounts = new Int32Array(blocks);
  }

  /**
   * Takes a page above all others, until it is `put` back. The caller keeps the order of the pages that it has lifted,
   * and puts them all back before any other call. Returns the page's depth, from 1, or 0 if it was not in the stack.
   */
  lift(page: number): number {
    if (page >= this.stampOf.length) this.makeRoomFor(page);
    const stamp = this.stampOf[page];
    const depth = stamp === ABSENT ? 0 : this.lifted + this.depthOf(stamp);
    if (this.holes.length > 0 && this.holes[this.holes.length - 1] > stamp) this.fillHole(stamp);
    else if (stamp !== ABSENT) this.unmark(stamp);
    else if (this.lifted + this.height === this.capacity) this.dropBottom();
    this.lifted++;
    return depth;
  }

  /** Takes back the deepest of the lifted pages. */
  put(page: number): void {
    if (this.next === this.pageAt.length) this.renumber();
    this.lifted--;
    this.push(page);
  }

  /** Visits the pages from the top down. */
  forEach(visit: (page: number, depth: number) => void): void {
    for (let stamp = this.next - 1, depth = 0; stamp >= this.oldest; stamp--) {
      if (!this.isMarked(stamp)) continue;
      depth++;
      if (this.pageAt[stamp] !== HOLE) visit(this.pageAt[stamp], depth);
    }
  }

  /** Takes pages out, and leaves the others at their depths. */
  remove(pages: readonly number[]): void {
    for (const page of pages) {
      this.holes.push(this.stampOf[page]);
      this.pageAt[this.stampOf[page]] = HOLE;
      this.stampOf[page] = ABSENT;
    }
    this.holes.sort((a, b) => a - b);
  }

  clear(): void {
    for (let stamp = this.oldest; stamp < this.next; stamp++) {
      if (!this.isMarked(stamp)) continue;
      this.unmark(stamp);
      if (this.pageAt[stamp] !== HOLE) this.stampOf[this.pageAt[stamp]] = ABSENT;
    }
    this.holes = [];
    this.next = 0;
    this.oldest = 0;
  }

  private depthOf(stamp: number): number {
    const { marks, blockCounts } = this;
    const lastWord = (this.next - 1) >> 5;
    let depth = bitCount((marks[stamp >> 5] >> (stamp & 31)) << (stamp & 31));
    let word = (stamp >> 5) + 1;
    for (; word <= lastWord && (word & 31) !== 0; word++) depth += bitCount(marks[word]);
    for (; word <= lastWord; word += 32) depth += blockCounts[word >> 5];
    return depth;
  }

  /** The TLBs that reach the top hole but not the page use up their free slot. The larger ones keep theirs. */
  private fillHole(stamp: number): void {
    this.unmark(this.holes.pop() as number);
    if (stamp === ABSENT) return;
    this.pageAt[stamp] = HOLE;
    this.holes.splice(this.holes.findLastIndex((hole) => hole < stamp) + 1, 0, stamp);
  }

  private dropBottom(): void {
    while (!this.isMarked(this.oldest)) this.oldest++;
    this.stampOf[this.pageAt[this.oldest]] = ABSENT;
    this.unmark(this.oldest);
  }

  /** Starts the stamps again from 0, in the same order. */
  private renumber(): void {
    const pages: number[] = [];
    for (let stamp = this.oldest; stamp < this.next; stamp++)
      if (this.isMarked(stamp)) pages.push(this.pageAt[stamp]);
    this.clear();
    for (const page of pages) {
      if (page === HOLE) this.holes.push(this.next);
      this.push(page);
    }
  }

  private push(page: number): void {
    const stamp = this.next++;
    this.pageAt[stamp] = page;
    if (page !== HOLE) this.stampOf[page] = stamp;
    this.marks[stamp >> 5] |= 1 << stamp;
    this.blockCounts[stamp >> 10]++;
    this.height++;
  }

  private unmark(stamp: number): void {
    this.marks[stamp >> 5] &= ~(1 << stamp);
    this.blockCounts[stamp >> 10]--;
    this.height--;
  }

  private isMarked(stamp: number): boolean {
    return (this.marks[stamp >> 5] & (1 << stamp)) !== 0;
  }

  private makeRoomFor(page: number): void {
    const larger = new Int32Array(2 * page + 1024).fill(ABSENT);
    larger.set(this.stampOf);
    this.stampOf = larger;
  }
}
