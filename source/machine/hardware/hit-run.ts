import { ACCESS_WORDS, HIGH, INFO, LOW, sizeOf, writeBit } from '../../trace/access.js';
import type { Mmu } from './mmu.js';
import { hashOf, tagOf } from './tag.js';
import { NO_SLOT } from './tlb.js';

/**
 * The simulator's fast path. Nearly every access of a real program hits the TLB and changes nothing but a
 * time of last use. This loop does those with its state in registers, and stops before any other access,
 * which takes the way through Mmu.translate. Returns the index at which it stopped.
 */
export function runHits(
  mmu: Mmu,
  words: Int32Array,
  from: number,
  to: number,
  splitCrossing: boolean,
): number {
  const { tlb, pid } = mmu;
  const { buckets, bucketShift, nextInBucket, tag: tags, high: highs, dirty, usedAt } = tlb;
  const { offsetMask } = mmu.paging;
  const clockAtZero = tlb.clock - from + 1;
  let index = from;
  for (; index < to; index++) {
    const at = index * ACCESS_WORDS;
    const low = words[at + LOW];
    const info = words[at + INFO];
    const high = words[at + HIGH];
    const tag = tagOf(low, offsetMask, pid);
    // Tlb.find, cut to two tries: V8 keeps arrays in registers only in a loop with no loop inside it.
    let slot = buckets[hashOf(tag, high) >>> bucketShift];
    if (slot === NO_SLOT) break;
    if (tags[slot] !== tag || highs[slot] !== high) {
      slot = nextInBucket[slot];
      if (slot === NO_SLOT || tags[slot] !== tag || highs[slot] !== high) break;
    }
    if (writeBit(info) > dirty[slot]) break;
    if (splitCrossing && (low & offsetMask) + sizeOf(info) - 1 > offsetMask) break;
    usedAt[slot] = clockAtZero + index;
  }
  tlb.clock += index - from;
  return index;
}
