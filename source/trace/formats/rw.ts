import { LOAD, STORE } from '../access.js';
import { ADDRESS, BLANKS, LINE_END, type LineFormat, linePattern } from './format.js';

const RECORD = linePattern(ADDRESS, BLANKS, '([RW])', LINE_END);

/** `0041f7a0 R` */
export const rw: LineFormat = (line) => {
  const match = RECORD.exec(line);
  return match ? { kind: match[2].toUpperCase() === 'W' ? STORE : LOAD, address: match[1] } : undefined;
};
