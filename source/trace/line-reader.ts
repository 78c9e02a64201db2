import { RunError } from '../errors.js';
import { counted, grouped, hex } from '../text/numbers.js';
import { quoted } from '../text/printable.js';
import { isCanonical, joinAddress, packInfo } from './access.js';
import { BatchBuilder } from './batch-builder.js';
import { detectFormat, FORMATS, type FormatName } from './formats/detect.js';
import type { LineFormat, TraceRecord } from './formats/format.js';
import { gluedRecords, lackey, sizelessLackey } from './formats/lackey.js';
import { isSuperblock, valgrindPid } from './formats/valgrind.js';
import { addSkipped, type SkippedLines, skippedWithin } from './skipped-lines.js';

const MAX_ACCESS_BYTES = 4096;
/** UTF-8's, as Latin-1 shows it. Joined files have one on a later line too. */
const BYTE_ORDER_MARK = /^\xef\xbb\xbf/;
const BLANK_OR_COMMENT = /^[ \t]*(#|$)/;

export interface ReadOptions {
  readonly format?: FormatName;
  readonly strict?: boolean;
  /** The address widths of the machines that will run the trace. Reading stops where none can go on. */
  readonly addressWidths: readonly number[];
}

/** The access at which a machine with narrow addresses has to stop. */
export interface Overflow {
  readonly index: number;
  readonly message: string;
}

/** Decides what each line of a trace is: a record, chatter, a line to skip, or an error. */
export class LineReader {
  readonly accesses = new BatchBuilder();
  readonly skipped: SkippedLines = { places: [], totals: [] };
  readonly overflows = new Map<number, Overflow>();
  /** Lines read so far. */
  lineNumber = 0;
  private formatName: FormatName | undefined;
  /** Settled by the first record. */
  private format: LineFormat | undefined;
  private firstSkipped = '';
  private readonly valgrindPids = new Set<string>();
  private readonly widths: number[];

  constructor(
    private readonly name: string,
    private readonly options: ReadOptions,
  ) {
    this.formatName = options.format;
    this.widths = [...new Set(options.addressWidths)].sort((a, b) => a - b);
  }

  /** The width that every address so far has kept to. */
  get addressBits(): number {
    return this.widths[0];
  }

  get isLackey(): boolean {
    return this.format !== undefined && this.formatName === 'lackey';
  }

  /** Lets the file's first lines choose the format. */
  preview(head: string): void {
    this.formatName ??= detectFormat(head.replace(BYTE_ORDER_MARK, '').split(/[\r\n]/));
  }

  /** Takes a line as Latin-1, without its line end. */
  read(text: string): void {
    this.lineNumber++;
    const line = text.replace(BYTE_ORDER_MARK, '');
    if (BLANK_OR_COMMENT.test(line) && !this.isOutputBeforeRecord(line)) return;
    const pid = valgrindPid(line);
    if (pid !== undefined && this.valgrindPids.size < 2) this.valgrindPids.add(pid);
    const records = this.recordsOf(line);
    for (const record of records) this.add(record);
    if (records.length === 0 && pid === undefined && !isSuperblock(line)) this.skip(line);
  }

  /** Takes lines that the fast path has decoded, one access each. */
  readDecoded(words: Int32Array): void {
    const before = this.accesses.total;
    this.accesses.addAll(words);
    this.lineNumber += this.accesses.total - before;
  }

  end(): void {
    if (this.accesses.total === 0) throw new RunError(`${this.name}: no records. ${this.whyNoRecords()}`);
  }

  get warnings(): string[] {
    const warnings: string[] = [];
    if (this.skippedCount > 0) {
      const count = counted(this.skippedCount, 'line that is not a record', 'lines that are not records');
      warnings.push(`${this.name}: skipped ${count}; the first is ${this.firstSkipped}`);
    }
    if (this.valgrindPids.size > 1) {
      warnings.push(
        `${this.name}: the log has lines of several PIDs (${[...this.valgrindPids].join(', ')}), so a fork ` +
          'mixed their records. Record with --log-file=NAME.%p to part them.',
      );
    }
    return warnings;
  }

  private get skippedCount(): number {
    return skippedWithin(this.skipped, Number.POSITIVE_INFINITY);
  }

  /** In valgrind's own log, "#3 main" before a record is the program's output, but "#" alone comments one out. */
  private isOutputBeforeRecord(line: string): boolean {
    if (this.valgrindPids.size === 0 || gluedRecords(line).length === 0) return false;
    return lackey(line.replace(/^[ \t#]+/, '')) === undefined;
  }

  private recordsOf(line: string): TraceRecord[] {
    this.formatName ??= detectFormat([line]);
    const mayBeGlued = this.formatName === 'lackey' || this.formatName === undefined;
    const glued = mayBeGlued ? gluedRecords(line) : [];
    if (glued.length > 0) {
      this.formatName = 'lackey';
      this.format ??= lackey;
      return glued;
    }
    if (this.formatName === undefined) return [];
    const record = (this.format ?? FORMATS[this.formatName])(line);
    if (!record) return [];
    this.format ??= this.formatName === 'lackey' && lackey(line) ? lackey : FORMATS[this.formatName];
    return [record];
  }

  private add({ kind, address, size = 1 }: TraceRecord): void {
    if (address.length > 16 && /[^0]/.test(address.slice(0, -16))) {
      throw new RunError(this.atLine(`the address ${quoted(address)} has more than 64 bits.`));
    }
    if (size > MAX_ACCESS_BYTES) {
      throw new RunError(
        this.atLine(`the access is larger than the limit of ${grouped(MAX_ACCESS_BYTES)} bytes.`),
      );
    }
    const low = Number.parseInt(address.slice(-8), 16) | 0;
    const high = address.length > 8 ? Number.parseInt(address.slice(-16, -8), 16) | 0 : 0;
    while (!isCanonical(high, this.addressBits)) this.overflow(joinAddress(low, high));
    this.accesses.add(low, high, packInfo(kind, Math.max(size, 1)));
  }

  private overflow(address: bigint): void {
    const bits = this.addressBits;
    const message = this.atLine(
      `${hex(address)} is not a canonical ${bits}-bit address: bits 63 to ${bits} must repeat bit ${bits - 1}. ` +
        'Correct the line, or choose an --arch with wider addresses.',
    );
    if (this.widths.length === 1) throw new RunError(message);
    this.overflows.set(bits, { index: this.accesses.total, message });
    this.widths.shift();
  }

  private skip(line: string): void {
    const shown = (): string =>
      quoted(Buffer.from(line.slice(0, 256), 'latin1').toString()) +
      (this.format === lackey && sizelessLackey(line) ? ' (it lacks ",SIZE")' : '');
    if (this.options.strict) {
      throw new RunError(
        this.atLine(`${shown()} is not a record. Correct it, or leave out --strict to skip it.`),
      );
    }
    if (this.skippedCount === 0) this.firstSkipped = `line ${this.lineNumber}: ${shown()}`;
    addSkipped(this.skipped, this.accesses.total);
  }

  private whyNoRecords(): string {
    const { format } = this.options;
    if (this.lineNumber === 0) return 'It is empty.';
    if (this.valgrindPids.size > 0 && (format ?? 'lackey') === 'lackey') {
      return 'It is a valgrind log without them: record with --tool=lackey --trace-mem=yes.';
    }
    if (this.skippedCount === 0) return 'It has only comments and blank lines.';
    const expected = format
      ? `the ${format} format`
      : 'a known format, such as " L 0401ab70,8" or "0401ab70 R"';
    return `No line is in ${expected}; see ${this.firstSkipped}`;
  }

  private atLine(problem: string): string {
    return `${this.name}:${this.lineNumber}: ${problem}`;
  }
}
