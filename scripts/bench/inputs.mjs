import { execFileSync } from 'node:child_process';
import { ROOT } from '../product.mjs';

export const ACCESSES = 20_000_000;

/**
 * Makes the benchmark's traces, and gives their paths. That takes a gigabyte of memory, so another process does it:
 * a large process is slow to start others, and that would be part of every time measured.
 */
export function makeInputs(folder, givenTrace) {
  const args = [`${ROOT}scripts/bench/write-inputs.mjs`, folder, ...(givenTrace ? [givenTrace] : [])];
  return JSON.parse(execFileSync(process.execPath, args, { stdio: ['ignore', 'pipe', 'inherit'] }));
}
