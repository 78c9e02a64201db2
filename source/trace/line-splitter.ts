import { RunError } from '../errors.js';
import { type LackeyScanner, SCAN_BYTES } from './formats/lackey-scanner.js';
import type { LineReader } from './line-reader.js';

const MAX_LINE_BYTES = 1024 * 1024;
const LF = 0x0a;
const CR = 0x0d;

function lineEnd(text: Buffer, from: number): number {
  let at = from;
  while (at < text.length && text[at] !== LF && text[at] !== CR) at++;
  return at;
}

/** Cuts text, in chunks of any size, into lines that end in LF, CRLF or CR. The scanner takes those it can. */
export class LineSplitter {
  private unfinished = '';
  private afterCarriageReturn = false;

  constructor(
    private readonly name: string,
    private readonly lines: LineReader,
    private readonly scanner: LackeyScanner | null,
  ) {}

  push(chunk: Buffer): void {
    for (let at = 0; at < chunk.length; at += SCAN_BYTES) this.split(chunk.subarray(at, at + SCAN_BYTES));
  }

  end(): void {
    if (this.unfinished !== '') this.lines.read(this.unfinished);
    this.lines.end();
  }

  private split(text: Buffer): void {
    this.scanner?.load(text);
    let at = 0;
    while (at < text.length) {
      if (this.afterCarriageReturn && text[at] === LF) at++;
      this.afterCarriageReturn = false;
      at = this.scan(at);

      const end = lineEnd(text, at);
      this.unfinished += text.toString('latin1', at, end);
      if (this.unfinished.length > MAX_LINE_BYTES) {
        const line = `${this.name}:${this.lines.lineNumber + 1}`;
        throw new RunError(
          `${line}: the line is longer than the limit of 1 MiB. A trace has one record a line.`,
        );
      }
      if (end === text.length) return;

      this.lines.read(this.unfinished);
      this.unfinished = '';
      this.afterCarriageReturn = text[end] === CR;
      at = end + 1;
    }
  }

  private scan(from: number): number {
    if (!this.scanner || !this.lines.isLackey) return from;
    const stop = this.scanner.scan(from, this.lines.addressBits, this.unfinished);
    if (stop === from) return from;
    this.lines.readDecoded(this.scanner.output);
    this.unfinished = '';
    return stop;
  }
}
