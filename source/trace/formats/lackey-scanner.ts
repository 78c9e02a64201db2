import { wasmStarter } from '../../wasm.js';
import binary from './lackey-scan.wat';

interface Exports {
  readonly memory: { readonly buffer: ArrayBuffer };
  readonly outputEnd: { readonly value: number };
  scan(line: number, output: number, unusedBits: bigint): number;
}

/** Small enough for the text and its accesses to stay in the processor's cache. */
export const SCAN_BYTES = 64 * 1024;
/** Longer than any line that the scanner takes. */
const MAX_LINE_START = 32;
const TEXT = 2048;
const OUTPUT = 2 * SCAN_BYTES;

/** Runs lackey-scan.wat. */
export class LackeyScanner {
  private readonly bytes: Uint8Array;
  private readonly words: Int32Array;

  constructor(private readonly wasm: Exports) {
    this.bytes = new Uint8Array(wasm.memory.buffer);
    this.words = new Int32Array(wasm.memory.buffer);
  }

  /** Takes at most SCAN_BYTES. */
  load(text: Uint8Array): void {
    this.bytes.set(text, TEXT);
    this.bytes[TEXT + text.length] = 0;
  }

  /**
   * Decodes whole lines from `offset` on, and returns the offset of the first one it leaves alone.
   * `lineStart` is the part of the first line that came before this text.
   */
  scan(offset: number, addressBits: number, lineStart = ''): number {
    if (lineStart.length > MAX_LINE_START) return offset;
    const first = TEXT + offset - lineStart.length;
    for (let at = 0; at < lineStart.length; at++) this.bytes[first + at] = lineStart.charCodeAt(at);
    return Math.max(this.wasm.scan(first, OUTPUT, BigInt(64 - addressBits)) - TEXT, offset);
  }

  /** The accesses of the last scan. */
  get output(): Int32Array {
    return this.words.subarray(OUTPUT / 4, this.wasm.outputEnd.value / 4);
  }
}

let shared: LackeyScanner | null | undefined;

/** One scanner serves every trace, since each reserves gigabytes of address space. */
export function sharedScanner(): LackeyScanner | null {
  if (shared === undefined) {
    const wasm = wasmStarter<Exports>(binary)();
    shared = wasm && new LackeyScanner(wasm);
  }
  return shared;
}
