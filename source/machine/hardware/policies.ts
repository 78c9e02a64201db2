import type { Config } from '../config.js';

/**
 * Chooses the slot to replace in a full set. The choice follows from the TLB's contents and clock alone,
 * so asking changes nothing, and a checkpoint has no policy state to keep.
 */
export interface ReplacementPolicy {
  victim(set: number, clock: number): number;
  /** Called when the slots' times may have gone down. */
  reset(): void;
}

/**
 * Replaces the slot with the earliest time: of its last use for LRU, of its fill for FIFO.
 *
 * Each set is a min-heap on the times that the policy last saw. Times only grow, so a stale one is too low
 * and can wait until it reaches the top. A hit therefore costs one store, and a victim needs no scan.
 */
class Oldest implements ReplacementPolicy {
  private readonly heap: Int32Array;
  private readonly seen: Float64Array;

  constructor(
    private readonly times: Float64Array,
    private readonly ways: number,
  ) {
    this.heap = Int32Array.from(times, (_, slot) => slot);
    this.seen = new Float64Array(times.length);
  }

  victim(set: number): number {
    const top = set * this.ways;
    while (this.seen[top] !== this.times[this.heap[top]]) this.sinkTop(top);
    return this.heap[top];
  }

  reset(): void {
    this.seen.fill(0);
  }

  private sinkTop(top: number): void {
    const { heap, seen, ways } = this;
    const slot = heap[top];
    const time = this.times[slot];
    let at = 0;
    for (let child = 1; child < ways; child = 2 * at + 1) {
      if (child + 1 < ways) child += Number(seen[top + child + 1] < seen[top + child]);
      if (seen[top + child] >= time) break;
      heap[top + at] = heap[top + child];
      seen[top + at] = seen[top + child];
      at = child;
    }
    heap[top + at] = slot;
    seen[top + at] = time;
  }
}

/** Each bit of the result depends on every bit of the input. The multipliers are MurmurHash3's. */
function scramble(value: number): number {
  const once = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  const twice = Math.imul(once ^ (once >>> 13), 0xc2b2ae35);
  return twice ^ (twice >>> 16);
}

/** Hashes the seed and the clock instead of drawing from a generator, which would have to run backwards too. */
class Random implements ReplacementPolicy {
  private readonly key: number;

  constructor(
    seed: number,
    private readonly ways: number,
  ) {
    this.key = scramble(seed + 0x9e3779b9);
  }

  victim(set: number, clock: number): number {
    const draw = scramble(scramble(clock) ^ (this.key + Math.floor(clock / 2 ** 32))) >>> 0;
    return set * this.ways + (draw % this.ways);
  }

  reset(): void {}
}

export function makePolicy(config: Config, usedAt: Float64Array, filledAt: Float64Array): ReplacementPolicy {
  switch (config.tlbPolicy) {
    case 'lru':
      return new Oldest(usedAt, config.tlbWays);
    case 'fifo':
      return new Oldest(filledAt, config.tlbWays);
    case 'random':
      return new Random(config.seed, config.tlbWays);
  }
}
