import { LOAD, STORE } from '../access.js';
import { ADDRESS, BLANKS, LINE_END, type LineFormat, linePattern } from './format.js';

const SIZE = `${BLANKS}(\\d+)(?!\\S)`;
const RECORD = linePattern(ADDRESS, '[ \\t]*:[ \\t]*([RW])', BLANKS, ADDRESS, `(?:${SIZE}|${LINE_END})`);

/** Pin's pinatrace, `0x7f85d3b852d3: W 0x7fffc7177908`: the instruction, the access, and perhaps its size. */
export const pin: LineFormat = (line) => {
  const match = RECORD.exec(line);
  if (!match) return undefined;
  const [, , letter, address, size] = match;
  const kind = letter.toUpperCase() === 'W' ? STORE : LOAD;
  return { kind, address, size: size === undefined ? undefined : Number(size) };
};
