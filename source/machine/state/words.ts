import { Row } from './row.js';

/** Told of each word just before it is written. */
export interface WriteWatcher {
  note(index: number, oldValue: number): void;
}

const GROWTH_WORDS = 64;

/** An endless row, all zero at first. It is written through its methods, so that a watcher can be told. */
export class Words extends Row {
  /** Below it a write needs no preparing. One comparison keeps `set` small enough to be always inlined. */
  readyEnd = 0;
  private watcher: WriteWatcher | undefined = undefined;

  constructor() {
    super(0);
  }

  get(index: number): number {
    return index < this.length ? this.array[index] : 0;
  }

  set(index: number, value: number): void {
    if (index >= this.readyEnd) this.prepare(index, index + 1);
    this.array[index] = value;
  }

  /** Gives the array, in which the caller may now write the words `from` up to `to`. */
  open(from: number, to: number): Int32Array {
    if (to > this.readyEnd) this.prepare(from, to);
    return this.array;
  }

  watch(watcher: WriteWatcher): void {
    this.watcher = watcher;
    this.readyEnd = 0;
  }

  override resize(length: number): void {
    super.resize(length);
    this.readyEnd = this.watcher ? 0 : length;
  }

  private prepare(from: number, to: number): void {
    if (to > this.length) this.resize(((to - 1) | (GROWTH_WORDS - 1)) + 1);
    if (this.watcher) for (let index = from; index < to; index++) this.watcher.note(index, this.array[index]);
  }
}
