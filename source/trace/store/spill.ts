import { closeSync, openSync, readSync, unlinkSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { RunError, systemCause } from '../../errors.js';
import { printable } from '../../text/printable.js';

const MEMORY_BYTES = 2 ** 20;
/** Where the file fails, so much stays in memory after all. */
const MOST_MEMORY_BYTES = 16 * 2 ** 20;

/** Bytes that were put away. It is plain data, so another thread can read it too. */
export type Parcel = Uint8Array | { readonly fd: number; readonly offset: number; readonly length: number };

/** The parcel's bytes: those it holds itself, or else the start of `scratch`, read from the file. */
export function readParcel(parcel: Parcel, scratch?: Uint8Array): Uint8Array {
  if (parcel instanceof Uint8Array) return parcel;
  const bytes = scratch?.subarray(0, parcel.length) ?? new Uint8Array(parcel.length);
  readPart(parcel, 0, bytes);
  return bytes;
}

/** Fills `into` with the parcel's bytes from `start` on. */
export function readPart(parcel: Parcel, start: number, into: Uint8Array): void {
  if (parcel instanceof Uint8Array) into.set(parcel.subarray(start, start + into.length));
  else readSync(parcel.fd, into, 0, into.length, parcel.offset + start);
}

export const bytesOf = (words: Int32Array): Uint8Array =>
  new Uint8Array(words.buffer, words.byteOffset, words.byteLength);

/** The same as `readParcel`, for one that was made of words. */
export function readWords(parcel: Parcel, scratch: Int32Array): Int32Array {
  const bytes = readParcel(parcel, bytesOf(scratch));
  return new Int32Array(bytes.buffer, bytes.byteOffset, bytes.length / 4);
}

/** Only its owner may open the file, and it loses its name at once: no exit, not even a kill, leaves it behind. */
function openNameless(): number {
  // The global loads on first use. Importing node:crypto would add 4 ms to every start.
  const path = join(tmpdir(), `pt-tui-${crypto.randomUUID()}`);
  const fd = openSync(path, 'wx+', 0o600);
  unlinkSync(path);
  return fd;
}

function joined(parts: readonly Uint8Array[], length: number): Uint8Array {
  const bytes = new Uint8Array(length);
  let end = 0;
  for (const part of parts) {
    bytes.set(part, end);
    end += part.length;
  }
  return bytes;
}

/** Keeps bytes in memory at first, and in a temporary file once there are many. */
export class Spill {
  private fd: number | undefined;
  private fileBytes = 0;
  private bytesInMemory = 0;

  constructor(private readonly memoryBytes = MEMORY_BYTES) {}

  /** Makes one parcel of the parts. */
  put(...parts: readonly Uint8Array[]): Parcel {
    const length = parts.reduce((sum, part) => sum + part.length, 0);
    try {
      if (this.bytesInMemory + length > this.memoryBytes) return this.write(parts, length);
    } catch (error) {
      if (this.bytesInMemory + length > MOST_MEMORY_BYTES) {
        throw new RunError(
          `Cannot keep more of the trace in ${printable(tmpdir())}: ${systemCause(error)}. ` +
            'Set TMPDIR to a folder with room.',
        );
      }
    }
    this.bytesInMemory += length;
    return joined(parts, length);
  }

  close(): void {
    if (this.fd !== undefined) closeSync(this.fd);
    this.fd = undefined;
  }

  private write(parts: readonly Uint8Array[], length: number): Parcel {
    const offset = this.fileBytes;
    this.fd ??= openNameless();
    for (const part of parts) {
      for (let done = 0; done < part.length; )
        done += writeSync(this.fd, part, done, part.length - done, this.fileBytes + done);
      this.fileBytes += part.length;
    }
    return { fd: this.fd, offset, length };
  }
}
