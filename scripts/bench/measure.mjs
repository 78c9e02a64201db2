import { spawnSync } from 'node:child_process';
import { closeSync, openSync, readFileSync } from 'node:fs';
import { ROOT } from '../product.mjs';

/** Node would read this file of certificates at every start, which has nothing to do with the program. */
const { NODE_EXTRA_CA_CERTS: _, ...environment } = process.env;
export const ENV = environment;

export const percentile = (values, share) =>
  values.toSorted((a, b) => a - b)[Math.ceil(share * values.length) - 1];
export const median = (values) => percentile(values, 0.5);

/** Seeded, so that every run has the same inputs. Gives whole numbers below a limit. */
export function randomSource(seed) {
  let state = seed;
  return (limit) => {
    state = (state * 48_271) % 2_147_483_647;
    return Math.floor((state / 2_147_483_647) * limit);
  };
}

/** Runs a command with its output going to a file, and gives the milliseconds from its start to its exit. */
export function timeOnce([program, ...args], outputPath = '/dev/null') {
  const output = openSync(outputPath, 'w');
  const start = performance.now();
  const { status, error } = spawnSync(program, args, { env: ENV, stdio: ['ignore', output, output] });
  const milliseconds = performance.now() - start;
  closeSync(output);
  if (status !== 0) throw error ?? new Error(`${program} ${args.join(' ')} ended with status ${status}`);
  return milliseconds;
}

export function outputOf(command, scratchPath) {
  timeOnce(command, scratchPath);
  return readFileSync(scratchPath, 'utf8');
}

/** Of a Node program, in KiB. */
export function peakMemory(command, scratch) {
  const [node, ...rest] = command;
  return Number(
    outputOf([node, '-r', `${ROOT}scripts/bench/peak-memory.cjs`, ...rest], scratch)
      .split('\n')
      .at(-1),
  );
}

/** Median times of named commands. They take turns, so that a slow spell of the machine falls on all alike. */
export function sideBySide(commands, rounds, afterRound = () => {}) {
  const entries = Object.entries(commands).filter(([, command]) => command);
  const times = entries.map(() => []);
  // Or the kernel would be writing out the inputs meanwhile.
  spawnSync('sync');
  for (let round = 0; round < rounds; round++) {
    for (const [index, [, command]] of entries.entries()) times[index].push(timeOnce(command));
    afterRound();
  }
  return Object.fromEntries(entries.map(([name], index) => [name, median(times[index])]));
}

export const ms = (value) => `${value < 20 ? value.toFixed(1) : Math.round(value).toLocaleString('en')} ms`;
export const times = (ratio) => `${ratio.toFixed(2)}×`;
export const megabytes = (kibibytes) => `${Math.round((kibibytes * 1024) / 1e6)} MB`;

/** Prints a row of a Markdown table. */
export function report(what, figure) {
  console.log(`| ${what} | ${figure} |`);
}
