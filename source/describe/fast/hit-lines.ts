import type { Lookup } from '../../machine/events/observer.js';
import { ACCESS_WORDS, kindOf } from '../../trace/access.js';
import { wasmStarter } from '../../wasm.js';
import binary from './hit-lines.wat';
import {
  ACCESSES,
  HEAD,
  LINES,
  RUN,
  SLOT_SHIFT,
  STATE,
  TAG_MIXER,
  TAIL,
  TAIL_BYTES,
  TAILS,
} from './layout.js';
import type { LineBuffer } from './line-buffer.js';

interface Exports {
  readonly memory: WebAssembly.Memory;
  repeat(index: number, end: number, lastThree: number): number;
}

/** A translation's line as it was written: where in the buffer it starts, and where its three numbers end. */
export interface Written {
  start: number;
  positionEnd: number;
  virtualEnd: number;
  physicalEnd: number;
}

const start = wasmStarter<Exports>(binary);

/**
 * A line is a head, up to the end of its position, and a tail. Hits of one kind on one page have the same tail but
 * for the last digits of both addresses. So this keeps the parts of lines, copies them, and corrects those digits.
 */
export class HitLines {
  private readonly bytes: Uint8Array;
  private readonly words: Int32Array;
  /** The head serves up to this position. */
  private headEnd = 0;

  /** Undefined where WebAssembly cannot start. */
  static start(lines: LineBuffer, offsetBits: number): HitLines | undefined {
    const wasm = start();
    return wasm ? new HitLines(wasm, lines, Math.min(offsetBits >> 2, 3)) : undefined;
  }

  private constructor(
    private readonly wasm: Exports,
    private readonly lines: LineBuffer,
    digits: number,
  ) {
    this.bytes = new Uint8Array(wasm.memory.buffer);
    this.words = new Int32Array(wasm.memory.buffer);
    this.words[STATE.digits >> 2] = digits;
    this.words[STATE.keyMask >> 2] = -1 << (4 * digits);
    this.forget();
  }

  forget(): void {
    this.words[STATE.era >> 2]++;
  }

  /** Takes a copy of at most RUN accesses. */
  load(words: Int32Array, from: number, to: number): void {
    this.words.set(words.subarray(from * ACCESS_WORDS, to * ACCESS_WORDS), ACCESSES >> 2);
  }

  /** Writes lines from a loaded access on, which has this position. Returns the index of the first that it cannot. */
  repeat(index: number, end: number, position: number): number {
    if (position >= this.headEnd) return index;
    const stop = this.wasm.repeat(index, Math.min(end, index + this.headEnd - position), position % RUN);
    if (stop > index) this.lines.append(this.bytes.subarray(LINES, this.words[STATE.linesEnd >> 2]));
    return stop;
  }

  /** Of the last line. */
  remember({ position, low, high, info, frame }: Lookup, written: Written): void {
    const { words, bytes, lines } = this;
    const { start, positionEnd, virtualEnd, physicalEnd } = written;
    const page = low & words[STATE.keyMask >> 2];
    const length = lines.end - positionEnd;
    // Small numbers lack some of the digits that are corrected.
    if (position < RUN || frame === 0 || (page | high) === 0 || TAIL.size + length > TAIL_BYTES) return;
    if (position >= this.headEnd) {
      this.headEnd = position - (position % RUN) + RUN;
      bytes.set(lines.part(start, positionEnd), HEAD);
      words[STATE.headLength >> 2] = positionEnd - start;
    }
    const key = page | kindOf(info);
    const tail = TAILS + TAIL_BYTES * (Math.imul(key, TAG_MIXER) >>> SLOT_SHIFT);
    words[(tail + TAIL.key) >> 2] = key;
    words[(tail + TAIL.high) >> 2] = high;
    words[(tail + TAIL.era) >> 2] = words[STATE.era >> 2];
    words[(tail + TAIL.length) >> 2] = length;
    words[(tail + TAIL.virtualEnd) >> 2] = virtualEnd - positionEnd;
    words[(tail + TAIL.physicalEnd) >> 2] = physicalEnd - positionEnd;
    bytes.set(lines.part(positionEnd, lines.end), tail + TAIL.size);
  }
}
