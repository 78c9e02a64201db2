/* What packing.wat knows by name. */

export { NEAR_INFO, NEW_OWNER } from '../store/packing.js';

import { MAX_BLOCK_ACCESSES } from '../store/packing.js';
import { ACCESS } from './access-layout.js';

export { ACCESS };

/** The last address of each of the three streams. */
export const LAST = 0;
export const LAST_BYTES = 24;
export const WORDS = 64;
export const UNITS = WORDS + ACCESS.size * MAX_BLOCK_ACCESSES;
