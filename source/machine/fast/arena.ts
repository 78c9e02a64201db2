import { RunError } from '../../errors.js';
import type { Home, Row } from '../state/row.js';

const PAGE_BYTES = 65_536;
/** A line of the processor's cache. */
const ALIGNMENT = 64;
/** The room that a row does not use is paid for as soon as it is moved, so rows grow by less than usual. */
const GROWTH = 1.25;

const aligned = (bytes: number): number => Math.ceil(bytes / ALIGNMENT) * ALIGNMENT;

/** Keeps rows in a WebAssembly memory, back to back. When one grows, those after it move up. */
export class Arena implements Home {
  /** Where each row starts, in bytes, and where the last one ends. */
  private readonly bounds: number[];

  /** It leaves the bytes before `start` alone, and calls `onMove` whenever the rows have moved. */
  constructor(
    private readonly memory: WebAssembly.Memory,
    start: number,
    private readonly rows: readonly Row[],
    private readonly onMove: () => void,
  ) {
    this.bounds = [aligned(start)];
    for (const [index, { length }] of rows.entries())
      this.bounds.push(this.bounds[index] + aligned(4 * length));
  }

  moveIn(): void {
    const { rows } = this;
    const contents = rows.map((row) => row.contents);
    this.reserve(this.bounds[rows.length]);
    this.placeRows();
    for (const [index, row] of rows.entries()) {
      row.array.set(contents[index]);
      row.home = this;
    }
  }

  enlarge(row: Row, length: number): void {
    const { bounds, rows } = this;
    const next = rows.indexOf(row) + 1;
    const added = aligned(4 * Math.max(length, GROWTH * row.array.length)) - row.array.byteLength;
    const [from, end] = [bounds[next], bounds[rows.length]];
    this.reserve(end + added);
    new Int32Array(this.memory.buffer)
      .copyWithin((from + added) / 4, from / 4, end / 4)
      .fill(0, from / 4, Math.min(from + added, end) / 4);
    for (let index = next; index < bounds.length; index++) bounds[index] += added;
    this.placeRows();
  }

  private reserve(bytes: number): void {
    const missing = bytes - this.memory.buffer.byteLength;
    if (missing <= 0) return;
    try {
      this.memory.grow(Math.ceil(missing / PAGE_BYTES));
    } catch {
      throw new RunError(
        'Out of memory: the pages touched need more than the 4 GiB that a simulated machine can have, or than is free. ' +
          'Use fewer traces, larger pages or addresses that are less scattered.',
      );
    }
  }

  /** Growing the memory empties every view of it, so all get new ones. */
  private placeRows(): void {
    const { bounds } = this;
    const { buffer } = this.memory;
    for (const [index, row] of this.rows.entries())
      row.moveTo(new Int32Array(buffer, bounds[index], (bounds[index + 1] - bounds[index]) / 4));
    this.onMove();
  }
}
