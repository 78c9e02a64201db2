/** Terminals that know these show the lines between them all at once. Others pass over them. */
const BEGIN_UPDATE = '\x1b[?2026h';
const END_UPDATE = '\x1b[?2026l';
const ERASE_LINE = '\x1b[2K';

/**
 * Puts frames on the screen by rewriting only the lines that changed. Ink's own painting clears the screen
 * and the scrollback for every full-height frame.
 */
export class Painter {
  private shown: readonly string[] = [];

  constructor(private readonly write: (text: string) => void) {}

  paint(frame: string): void {
    const lines = frame.split('\n');
    const changes = lines.map((line, row) =>
      line === this.shown[row] ? '' : `\x1b[${row + 1}H${ERASE_LINE}${line}`,
    );
    this.shown = lines;
    if (changes.some((change) => change !== '')) this.write(BEGIN_UPDATE + changes.join('') + END_UPDATE);
  }

  /** Makes the next frame paint every line, for when the screen's contents are no longer known. */
  forget(): void {
    this.shown = [];
  }
}
