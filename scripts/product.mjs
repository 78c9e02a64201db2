import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('..', import.meta.url));

/** The built command, as the start of an argument list. */
export const PT_TUI = [process.execPath, `${ROOT}dist/cli.cjs`];

/** Runs it in the project's root, and gives its standard output. */
export function ptTui(...args) {
  return execFileSync(PT_TUI[0], [PT_TUI[1], ...args], { cwd: ROOT, encoding: 'utf8', maxBuffer: 2 ** 28 });
}
