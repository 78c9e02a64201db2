import { expect, test } from 'vitest';
import { LogCutter } from '../../source/trace/recording/log-cutter.js';
import { cut } from '../support/reading.js';

const LINES = ['==7== Lackey\n', 'I  0040a1b0,3\n', '**7** hi L 00601000,8\n', ' S 00601000,8\n', ' L 0060'];

test.each([
  [2, 2, 3],
  [99, 3, 4],
])('with room for %i accesses it keeps %i, in whole lines', (most, accesses, lines) => {
  const cutter = new LogCutter(most);
  const kept = cut(Buffer.from(LINES.join('')), [5]).map((chunk) => cutter.take(chunk));
  expect([cutter.accesses, Buffer.concat(kept).toString()]).toEqual([
    accesses,
    LINES.slice(0, lines).join(''),
  ]);
});
