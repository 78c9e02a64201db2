import { UsageError } from '../../errors.js';
import { oneOf } from '../../text/choices.js';
import { quoted } from '../../text/printable.js';
import { din } from './din.js';
import type { LineFormat } from './format.js';
import { sizelessLackey } from './lackey.js';
import { pin } from './pin.js';
import { rw } from './rw.js';
import { valgrindPid } from './valgrind.js';

export const FORMATS = { lackey: sizelessLackey, rw, pin, din } satisfies Record<string, LineFormat>;
export type FormatName = keyof typeof FORMATS;
export const FORMAT_NAMES = Object.keys(FORMATS) as FormatName[];

/** The format that most of the lines have. It is a vote, as a title such as "1 a" also reads as a record. */
export function detectFormat(lines: readonly string[]): FormatName | undefined {
  const isVote = (name: FormatName, line: string): boolean =>
    FORMATS[name](line) !== undefined || (name === 'lackey' && valgrindPid(line) !== undefined);
  const votes = FORMAT_NAMES.map((name) => lines.filter((line) => isVote(name, line)).length);
  const most = Math.max(...votes);
  return most > 0 ? FORMAT_NAMES[votes.indexOf(most)] : undefined;
}

export function parseFormatName(text: string | undefined): FormatName | undefined {
  if (text === undefined) return undefined;
  const name = FORMAT_NAMES.find((candidate) => candidate === text.toLowerCase());
  if (!name) throw new UsageError(`--format must be ${oneOf(FORMAT_NAMES)}, not ${quoted(text)}.`);
  return name;
}
