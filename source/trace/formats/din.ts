import { FETCH, LOAD, STORE } from '../access.js';
import { ADDRESS, BLANKS, LINE_END, type LineFormat, linePattern } from './format.js';

const KINDS = [LOAD, STORE, FETCH];
const RECORD = linePattern(
  '([012])',
  BLANKS,
  ADDRESS,
  `(?:${BLANKS}[0-9a-f]+(?!\\S|${BLANKS}\\d+(?!\\S))|${LINE_END})`,
);

/**
 * Dinero's `2 408ed4`. A third column is passed over, since courses put different things there. With a fourth,
 * the line is more likely a textbook's reference string.
 */
export const din: LineFormat = (line) => {
  const match = RECORD.exec(line);
  return match ? { kind: KINDS[Number(match[1])], address: match[2] } : undefined;
};
