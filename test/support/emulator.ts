import xterm from '@xterm/headless';
import { expect, vi } from 'vitest';

/** A terminal emulator, and what it shows. */
export class Emulator {
  readonly xterm;

  constructor(width, height) {
    this.xterm = new xterm.Terminal({ cols: width, rows: height, allowProposedApi: true });
  }

  /** The scrollback too, where there is any. */
  get lines() {
    const { active } = this.xterm.buffer;
    return Array.from({ length: active.length }, (_, row) =>
      active.getLine(row).translateToString(true, 0, this.xterm.cols).trimEnd(),
    );
  }

  get text() {
    return this.lines.join('\n');
  }

  shows(expected) {
    return vi.waitFor(() => expect(this.text).toMatch(expected), { timeout: 60_000, interval: 10 });
  }
}
