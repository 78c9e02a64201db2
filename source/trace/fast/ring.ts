import { readSync } from 'node:fs';
import { ACCESS_WORDS } from '../access.js';
import { BYTES_PER_TURN, readBuffer } from '../bytes/chunks.js';
import type { Input } from '../bytes/input.js';
import { LF } from '../formats/characters.js';
import { MAX_SCAN_BYTES, type Scanned, type Scanner, type ScanPlan } from './scanner.js';

/*
 * A second thread scans a file's blocks ahead of its reader, into a ring of slots. The reader never waits: it takes
 * the lines that are ready, and reads all others itself. So each check and message stays with the reader, and a
 * thread that is slow or fails costs only speed.
 *
 * A block's lines are those that start after a line feed in it. The last of them ends in the next block.
 */
const OVERLAP_BYTES = 1024;
export const BLOCK_BYTES = MAX_SCAN_BYTES - OVERLAP_BYTES;
const SLOTS = 8;
/** When the reader has caught up, the thread leaves it this many blocks, and so the two share the work. */
const LEAD = 2;

/** A slot's words. Offsets count from the start of its block. */
const BLOCK = 0;
const START = 1;
const STOP = 2;
const LINE_COUNT = 3;
const WORD_COUNT = 4;
const ACCESSES = 16;
/** An access takes two bytes of text at the least. Memory that is never written is never allocated. */
const SLOT_WORDS = ACCESSES + (MAX_SCAN_BYTES / 2) * ACCESS_WORDS;

/** It is plain data, so a thread can be sent it. */
export interface Ring {
  readonly fd: number;
  readonly blockCount: number;
  readonly plan: ScanPlan;
  /** One word: the block that the reader is in. */
  readonly readerAt: Int32Array;
  /** One word, which changes whenever the reader of any ring has made room. */
  readonly bell: Int32Array;
  readonly slots: readonly Int32Array[];
}

export const sharedWords = (count: number): Int32Array => new Int32Array(new SharedArrayBuffer(4 * count));

export function newRing({ fd, stats }: Input, plan: ScanPlan, bell: Int32Array): Ring {
  const slots = Array.from({ length: SLOTS }, () => sharedWords(SLOT_WORDS));
  return { fd, blockCount: Math.ceil(stats.size / BLOCK_BYTES), plan, readerAt: sharedWords(1), bell, slots };
}

/** The block to scan after `last`, which may be beyond the file's end. Undefined while the ring is full. */
export function blockAfter(ring: Ring, last: number): number | undefined {
  const readerAt = Atomics.load(ring.readerAt, 0);
  if (last <= readerAt) return readerAt + LEAD;
  return last + 1 < readerAt + SLOTS ? last + 1 : undefined;
}

/** Where the last line of a block ends, or else the text. */
const endOfBlock = (text: Buffer, nextBlock: number): number =>
  text.indexOf(LF, nextBlock) + 1 || text.length;

export function scanBlock({ fd, plan, slots }: Ring, block: number, scanner: Scanner): void {
  const text = scanner.text.subarray(0, readSync(fd, scanner.text, 0, MAX_SCAN_BYTES, block * BLOCK_BYTES));
  const start = text.indexOf(LF) + 1;
  if (start === 0) return;
  scanner.endText(endOfBlock(text, BLOCK_BYTES));
  const stop = scanner.scan(start, plan);
  const { words, lineCount } = scanner.output;
  const slot = slots[block % SLOTS];
  slot[START] = start;
  slot[STOP] = stop;
  slot[LINE_COUNT] = lineCount;
  slot[WORD_COUNT] = words.length;
  slot.set(words, ACCESSES);
  Atomics.store(slot, BLOCK, block);
}

/** The file from `start` on, as text and as scanned lines. Each is valid until the next is asked for. */
export async function* readBehind(
  ring: Ring,
  input: Input,
  start: number,
): AsyncGenerator<Buffer | Scanned, void> {
  const buffer = readBuffer(MAX_SCAN_BYTES);
  for (let position = start, turnAt = start + BYTES_PER_TURN; ; input.offset = position) {
    const block = Math.floor(position / BLOCK_BYTES);
    const offset = position - block * BLOCK_BYTES;
    // Waking a thread takes a system call, so that waits until it has several blocks to do.
    if (Atomics.exchange(ring.readerAt, 0, block) !== block && block % LEAD === 0) {
      Atomics.add(ring.bell, 0, 1);
      Atomics.notify(ring.bell, 0);
    }

    const slot = ring.slots[block % SLOTS];
    const isAhead = Atomics.load(slot, BLOCK) === block && slot[START] >= offset && slot[LINE_COUNT] > 0;
    if (isAhead && slot[START] === offset) {
      position += slot[STOP] - offset;
      yield { words: slot.subarray(ACCESSES, ACCESSES + slot[WORD_COUNT]), lineCount: slot[LINE_COUNT] };
    } else {
      const read = input.readAt(
        position,
        buffer.subarray(0, (isAhead ? slot[START] : MAX_SCAN_BYTES) - offset),
      );
      const text = read.subarray(0, endOfBlock(read, BLOCK_BYTES - offset));
      if (text.length === 0) return;
      position += text.length;
      yield text;
    }

    if (position < turnAt) continue;
    turnAt = position + BYTES_PER_TURN;
    await new Promise(setImmediate);
  }
}
