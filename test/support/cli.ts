import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { ROOT } from './files.js';

/** `npm test` builds this first. */
export const CLI = join(ROOT, 'dist/cli.cjs');

export function cli(args, options = {}) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [CLI, ...args], {
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
    ...options,
  });
  return { status, stdout, stderr };
}

export const jsonOf = (args, options = {}) => JSON.parse(cli([...args, '--json'], options).stdout);

/** Runs a line of shell in which `pt-tui` is the built command. */
export function shell(line, options = {}) {
  const script = `node=$0 cli=$1; pt-tui() { "$node" "$cli" "$@"; }; ${line}`;
  const { status, stdout, stderr } = spawnSync(
    'bash',
    ['-o', 'pipefail', '-c', script, process.execPath, CLI],
    { encoding: 'utf8', ...options },
  );
  return { status, stdout, stderr };
}
