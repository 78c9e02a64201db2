import { spawn, spawnSync } from 'node:child_process';

/** The debugger ends each frame with this, the end of a synchronised update. */
export const END_OF_FRAME = '\x1b[?2026l';

export const hasPseudoTerminals = () => spawnSync('script', ['--version']).stdout?.includes('util-linux');

export const shellWords = (words) => words.map((word) => `'${word.replaceAll("'", "'\\''")}'`).join(' ');

/** Runs a shell command on a pseudo-terminal. It takes util-linux's `script`, which spares a native add-on. */
export function spawnOnTerminal(command, { width, height, env = process.env, cwd }) {
  const sized = `stty cols ${width} rows ${height}; ${command}`;
  const child = spawn('script', ['-qefc', sized, '/dev/null'], {
    cwd,
    env: { ...env, SHELL: '/bin/sh', TERM: 'xterm-256color' },
  });
  child.stdout.setEncoding('utf8');
  return child;
}
