import { grown } from '../../growth.js';
import { ACCESS_WORDS, type Batch, HIGH, INFO, LOW } from '../access.js';

/** Collects accesses in one buffer, which every batch reuses. */
export class BatchBuilder {
  private words = new Int32Array(256 * ACCESS_WORDS);
  private borrowed: Int32Array | undefined;
  private used = 0;
  private first = 0;

  /** Accesses added so far, over all batches. */
  get total(): number {
    return this.first + this.used / ACCESS_WORDS;
  }

  add(low: number, high: number, info: number): void {
    this.reserve(ACCESS_WORDS);
    this.words[this.used + LOW] = low;
    this.words[this.used + HIGH] = high;
    this.words[this.used + INFO] = info;
    this.used += ACCESS_WORDS;
  }

  addAll(words: Int32Array): void {
    this.reserve(words.length);
    this.words.set(words, this.used);
    this.used += words.length;
  }

  /** Makes these the whole of the next batch, with no copy. */
  borrow(words: Int32Array): void {
    this.borrowed = words;
    this.used = words.length;
  }

  /** The accesses added since the last call. The next addition overwrites them. */
  take(): Batch {
    const batch = { first: this.first, count: this.used / ACCESS_WORDS, words: this.borrowed ?? this.words };
    this.borrowed = undefined;
    this.first = this.total;
    this.used = 0;
    return batch;
  }

  private reserve(more: number): void {
    if (this.used + more > this.words.length) this.words = grown(this.words, this.used + more);
  }
}
