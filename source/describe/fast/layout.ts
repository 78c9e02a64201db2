/* What hit-lines.wat knows by name. */

export { TAG_MIXER } from '../../machine/hardware/tag-index.js';

import { ACCESS } from '../../trace/fast/access-layout.js';
import { struct } from '../../wasm.js';

export { ACCESS };

/** Lines have one head as long as their positions differ only in the last three digits. */
export const RUN = 1000;

/** So many `digits` of an address are corrected, and `keyMask` has the others. Only the tails of this `era` count. */
export const STATE = struct(0, ['digits', 'keyMask', 'era', 'headLength', 'linesEnd']);

/** Its text follows. The key is an address's low half under the mask, with the kind in place of the digits. */
export const TAIL = struct(0, ['key', 'high', 'era', 'length', 'virtualEnd', 'physicalEnd']);
export const TAIL_BYTES = 320;
export const SLOT_SHIFT = 24;

export const HEX_DIGITS = STATE.size;
export const HEAD = HEX_DIGITS + 16;
export const TAILS = HEAD + 64;
export const ACCESSES = TAILS + TAIL_BYTES * 2 ** (32 - SLOT_SHIFT);
export const LINES = ACCESSES + ACCESS.size * RUN;
