import {
  Z_BUF_ERROR,
  Z_NO_FLUSH,
  Z_OK,
  Z_STREAM_END,
  ZStream,
  zlibInflate,
  zlibInflateInit2,
  zlibInflateReset,
} from 'pako';
import { RunError } from '../../errors.js';
import type { Chunks } from './chunks.js';

/** zlib's way to ask for a 32 KiB window inside a gzip header. */
const GZIP_WINDOW = 16 + 15;

/**
 * Inflates gzip members, with any zero padding between and after them. It gives every byte that comes
 * before damage, which pako's Inflate class and node:zlib both hold back.
 */
export async function* gunzip(name: string, source: Chunks, chunkBytes: number): Chunks {
  const stream = new ZStream();
  const output = Buffer.alloc(chunkBytes);
  zlibInflateInit2(stream, GZIP_WINDOW);
  stream.output = output;
  let inMember = false;

  for await (const chunk of source) {
    stream.input = chunk;
    stream.next_in = 0;
    let hasMoreOutput = false;
    while (stream.next_in < chunk.length || hasMoreOutput) {
      if (!inMember && chunk[stream.next_in] === 0) {
        stream.next_in++;
        continue;
      }
      stream.avail_in = chunk.length - stream.next_in;
      stream.next_out = 0;
      stream.avail_out = output.length;
      const status = zlibInflate(stream, Z_NO_FLUSH);
      if (stream.next_out > 0) yield output.subarray(0, stream.next_out);

      inMember = status !== Z_STREAM_END;
      hasMoreOutput = inMember && stream.avail_out === 0;
      if (!inMember) zlibInflateReset(stream);
      else if (status !== Z_OK && status !== Z_BUF_ERROR) throw corrupt(name, stream.msg);
    }
  }
  if (inMember) throw new RunError(`${name}: the gzip data is cut off. Copy or record the trace again.`);
}

function corrupt(name: string, reason: string): RunError {
  const problem =
    reason === 'incorrect header check'
      ? 'other data follows the gzip data. Unpack the two parts separately.'
      : `the gzip data is corrupt (${reason}), so records before this may be wrong too. Copy or record the trace again.`;
  return new RunError(`${name}: ${problem}`);
}
