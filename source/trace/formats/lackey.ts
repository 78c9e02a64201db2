import { FETCH, LOAD, MODIFY, STORE } from '../access.js';
import { ADDRESS, BLANKS, LINE_END, type LineFormat, linePattern, type TraceRecord } from './format.js';

const KINDS: Readonly<Record<string, number>> = { I: FETCH, L: LOAD, S: STORE, M: MODIFY };
const SIZED = linePattern('([ILSM])', BLANKS, ADDRESS, '[ \\t]*,[ \\t]*(0x[0-9a-f]+|\\d+)(?!\\w|\\.\\d)');
const COMMALESS = linePattern('([ILSM])', BLANKS, ADDRESS, `(?:${BLANKS}(\\d+))?`, LINE_END);

/** Valgrind prints "I  %08lx,%lu" and " L %08lx,%lu". */
const EXACT_AT_END = /(?:I {2}| [LSM] )[0-9a-f]{8,},\d+$/;
const LONGEST_EXACT = 48;

function toRecord(match: RegExpExecArray | null): TraceRecord | undefined {
  if (!match) return undefined;
  const [, letter, address, size] = match;
  return { kind: KINDS[letter.toUpperCase()], address, size: size === undefined ? undefined : Number(size) };
}

/** `I  0401ab70,3` or ` S 1fff000518,8` */
export const lackey: LineFormat = (line) => toRecord(SIZED.exec(line));

/** `I 401ab70`. Only for a file that starts this way: elsewhere a program's "I add" would pass for a record. */
export const sizelessLackey: LineFormat = (line) => lackey(line) ?? toRecord(COMMALESS.exec(line));

/**
 * Finds the records in valgrind's exact form that end a line after other text, as when the traced program
 * wrote to the same stream. There are several if a line end between records was lost.
 */
export function gluedRecords(line: string): TraceRecord[] {
  const records: TraceRecord[] = [];
  let rest = line;
  for (;;) {
    const [exact] = EXACT_AT_END.exec(rest.slice(-LONGEST_EXACT)) ?? [];
    const record = exact && lackey(exact);
    if (!record) break;
    records.push(record);
    rest = rest.slice(0, -exact.length);
  }
  const isInComment = rest.includes('#') && lackey(rest) !== undefined;
  return isInComment ? [] : records.reverse();
}
