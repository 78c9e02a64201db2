/* What packing.wat knows by name. */

export { NEAR_INFO, NEW_OWNER } from '../store/packing.js';

import { ACCESS_WORDS, HIGH, INFO, LOW } from '../access.js';
import { MAX_BLOCK_ACCESSES } from '../store/packing.js';

export const ACCESS = {
  address: 4 * LOW,
  high: 4 * HIGH,
  info: 4 * INFO,
  owner: 4 * INFO + 2,
  size: 4 * ACCESS_WORDS,
};

/** The last address of each of the three streams. */
export const LAST = 0;
export const LAST_BYTES = 24;
export const WORDS = 64;
export const UNITS = WORDS + ACCESS.size * MAX_BLOCK_ACCESSES;
