const ESC = '\x1b';

/** A control sequence, a keypad sequence, or one character. */
// biome-ignore lint/suspicious/noControlCharactersInRegex: keys arrive as escape sequences
const KEY = /\x1b\[[0-?]*[ -/]*[@-~]|\x1bO[A-Z]|\r\n|./gsu;
// biome-ignore lint/suspicious/noControlCharactersInRegex: as above
const UNFINISHED = /\x1b(\[[0-?]*[ -/]*|O)?$/;

/** Esc starts other keys' sequences too. If nothing follows it for this long, it was the key itself. */
const ESCAPE_WAIT_MS = 20;

const ARROWS = { A: 'Up', B: 'Down', C: 'Right', D: 'Left', H: 'Home', F: 'End' };
const NUMBERED = { 1: 'Home', 3: 'Delete', 4: 'End', 5: 'PageUp', 6: 'PageDown', 7: 'Home', 8: 'End' };

const NAMES = new Map<string, string>([
  ...Object.entries(ARROWS).map(([letter, name]) => [`${ESC}[${letter}`, name] as const),
  ...Object.entries(ARROWS).map(([letter, name]) => [`${ESC}O${letter}`, name] as const),
  ...Object.entries(NUMBERED).map(([number, name]) => [`${ESC}[${number}~`, name] as const),
  [`${ESC}[Z`, 'Shift-Tab'],
  [ESC, 'Esc'],
  ['\t', 'Tab'],
  ['\r', 'Enter'],
  ['\n', 'Enter'],
  ['\r\n', 'Enter'],
  ['\x7f', 'Backspace'],
  ['\b', 'Backspace'],
]);

/** A key that types something is that character. Any other has a longer name, such as "Up" or "Ctrl-C". */
function nameOf(sequence: string): string {
  const known = NAMES.get(sequence);
  if (known) return known;
  if (sequence.startsWith(ESC)) return 'Unknown';
  const code = sequence.charCodeAt(0);
  return code < 0x20 ? `Ctrl-${String.fromCharCode(code + 0x40)}` : sequence;
}

export const isCharacter = (key: string): boolean => [...key].length === 1;

/** Turns terminal input into single keys, however it was cut into chunks. */
export class KeySplitter {
  private held = '';
  private timer: NodeJS.Timeout | undefined;

  constructor(private readonly onKey: (key: string) => void) {}

  push(chunk: string): void {
    clearTimeout(this.timer);
    const text = this.held + chunk;
    this.held = UNFINISHED.exec(text)?.[0] ?? '';
    if (this.held !== '') this.timer = setTimeout(() => this.release(), ESCAPE_WAIT_MS);
    this.deliver(text.slice(0, text.length - this.held.length));
  }

  private release(): void {
    const { held } = this;
    this.held = '';
    this.deliver(held);
  }

  private deliver(text: string): void {
    for (const sequence of text.match(KEY) ?? []) this.onKey(nameOf(sequence));
  }
}
