import { RunError } from '../../errors.js';
import { type Chunks, type Peeked, peek } from './chunks.js';
import type { Input } from './input.js';
import { isBinary, knownNonTrace } from './not-text.js';

export const HEAD_BYTES = 4096;
/** Text read in pieces this small stays in the processor's cache until it is parsed. */
const PLAIN_READ_BYTES = 64 * 1024;
/** A download can gzip a .gz file once more. */
const MAX_GZIP_LAYERS = 2;

export const isGzip = (head: Buffer): boolean => head[0] === 0x1f && head[1] === 0x8b;

/** By the byte-order mark or, with none, by the zero byte beside each ASCII character. */
function utf16Encoding(head: Buffer): string | undefined {
  const start = head.subarray(0, 16);
  const zerosAt = (parity: number): boolean =>
    start.length >= 8 && start.every((byte, at) => (byte === 0) === (at % 2 === parity));
  if ((head[0] === 0xff && head[1] === 0xfe) || zerosAt(1)) return 'utf-16le';
  if ((head[0] === 0xfe && head[1] === 0xff) || zerosAt(0)) return 'utf-16be';
  return undefined;
}

async function* transcode(source: Chunks, encoding: string): Chunks {
  const decoder = new TextDecoder(encoding);
  for await (const chunk of source) yield Buffer.from(decoder.decode(chunk, { stream: true }));
  yield Buffer.from(decoder.decode());
}

/** Unwraps an input, by its content alone, down to text in which ASCII is one byte a character. */
export async function openText(input: Input, chunkBytes: number): Promise<Peeked> {
  let text = await peek(input.chunks(Math.min(chunkBytes, PLAIN_READ_BYTES)), HEAD_BYTES);
  for (let layer = 0; layer < MAX_GZIP_LAYERS && isGzip(text.head); layer++) {
    let inflated: Chunks;
    if (layer === 0 && input.isSeekable) {
      await discard(text.chunks);
      inflated = (await import('./gunzip-file.js')).gunzipFile(input, chunkBytes);
    } else {
      inflated = (await import('./gunzip.js')).gunzip(input.name, text.chunks, chunkBytes);
    }
    text = await peek(inflated, HEAD_BYTES);
  }

  let problem = knownNonTrace(text.head);
  const encoding = utf16Encoding(text.head);
  if (encoding && !problem) text = await peek(transcode(text.chunks, encoding), HEAD_BYTES);
  if (isBinary(text.head)) problem ??= 'it holds binary data. A trace is text, or gzipped text.';
  if (!problem) return text;
  await discard(text.chunks);
  throw new RunError(`${input.name}: ${problem}`);
}

/** A generator runs its `finally` only once it has started. */
async function discard(chunks: Chunks): Promise<void> {
  await chunks.next();
  await chunks.return();
}
