import { ACCESS_WORDS, HIGH, INFO, LOW } from '../access.js';

/** An access in bytes, for the .wat files. Its address may be read as one 64-bit word, or as its low half. */
export const ACCESS = {
  address: 4 * LOW,
  high: 4 * HIGH,
  info: 4 * INFO,
  owner: 4 * INFO + 2,
  size: 4 * ACCESS_WORDS,
};
