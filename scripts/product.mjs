import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('..', import.meta.url));

export const CLI = `${ROOT}dist/cli.cjs`;

/** The built command, as the start of an argument list. */
export const PT_TUI = [process.execPath, CLI];

/** Runs it in the project's root, and gives its standard output. */
export function ptTui(...args) {
  return execFileSync(process.execPath, [CLI, ...args], { cwd: ROOT, encoding: 'utf8', maxBuffer: 2 ** 28 });
}
