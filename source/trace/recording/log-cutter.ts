import { gluedRecords } from '../formats/lackey.js';

const LF = 0x0a;
/** A record starts with one of these, and none of valgrind's messages does. */
const RECORD_STARTS = [0x20, 0x49];

/** Passes on a growing valgrind log in whole lines, so that it is a valid trace wherever it is stopped. */
export class LogCutter {
  accesses = 0;
  /** Whether lackey has printed its totals, as it does when the program ends. */
  hasSummary = false;
  private unfinished: Buffer = Buffer.alloc(0);

  constructor(private readonly maxAccesses: number) {}

  get isFull(): boolean {
    return this.accesses >= this.maxAccesses;
  }

  /** The lines that this chunk completes, up to the last access that is wanted. */
  take(chunk: Buffer): Buffer {
    const text = Buffer.concat([this.unfinished, chunk]);
    let start = 0;
    for (let end = text.indexOf(LF); end >= 0 && !this.isFull; end = text.indexOf(LF, start)) {
      if (RECORD_STARTS.includes(text[start])) this.accesses++;
      else this.readMessage(text.toString('latin1', start, end));
      start = end + 1;
    }
    this.unfinished = text.subarray(this.isFull ? text.length : start);
    return text.subarray(0, start);
  }

  private readMessage(line: string): void {
    this.accesses += gluedRecords(line).length;
    this.hasSummary ||= line.includes('guest instrs:');
  }
}
