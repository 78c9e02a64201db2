/*
 * A page of a process is known by two 32-bit words: the high half of its address, and a tag.
 *
 *   tag:  | the low half's page bits | PID |
 *
 * The PID takes the place of the offset, which has at least 12 bits.
 */
export const tagOf = (low: number, offsetMask: number, pid: number): number => (low & ~offsetMask) | pid;
export const pidIn = (tag: number): number => tag & 0xfff;

/** Take the top bits of the result: they are the well-mixed ones. */
export const hashOf = (tag: number, high: number): number =>
  Math.imul((tag + Math.imul(high, 0x2c1b3c6d)) | 0, 0x9e39e377);
