import { EventEmitter } from 'node:events';

/** Stands in for standard output, and keeps the last whole frame that Ink wrote. */
export class FrameSink extends EventEmitter {
  columns = 80;
  rows = 24;
  frame = '';

  write(frame: string): boolean {
    this.frame = frame;
    return true;
  }
}

/** Stands in for standard input, and hands Ink one key at a time. The terminal's modes are not Ink's to set. */
export class KeyFeed extends EventEmitter {
  readonly isTTY = true;
  private waiting: string | null = null;

  send(sequence: string): void {
    this.waiting = sequence;
    this.emit('readable');
  }

  read(): string | null {
    const { waiting } = this;
    this.waiting = null;
    return waiting;
  }

  setEncoding(): void {}
  setRawMode(): void {}
  ref(): void {}
  unref(): void {}
}
