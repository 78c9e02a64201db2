import { createGunzip } from 'node:zlib';
import type { Chunks } from './chunks.js';
import type { Input } from './input.js';

/** zlib waits for this thread at the end of each piece of input, so those are large. */
const INPUT_CHUNKS = 4;
/** Node may carve a smaller buffer from a shared pool. */
const OWN_BUFFER_BYTES = 256 * 1024;

let bin: InstanceType<typeof MessageChannel>['port1'] | undefined;

/**
 * zlib allocates a new buffer whenever it has filled one. Left to the garbage collector, each would be fresh
 * pages of memory. Sent to a closed port it is freed at once, and the next one reuses its pages.
 */
function freeIfUsedUp({ buffer, byteOffset, length }: Buffer): void {
  if (byteOffset + length < buffer.byteLength || buffer.byteLength < OWN_BUFFER_BYTES) return;
  if (!bin) {
    bin = new MessageChannel().port1;
    bin.close();
  }
  bin.postMessage(null, [buffer as ArrayBuffer]);
}

/**
 * Inflates a file with node:zlib, which is fast and runs on another core while this one simulates.
 * Whatever zlib does not read to a clean end goes to gunzip.ts, so that it alone judges damage.
 */
export async function* gunzipFile(input: Input, chunkBytes: number): Chunks {
  let delivered = 0;
  let resumeAt = 0;
  // As objects, chunks that wait in the stream are not copied into one.
  const zlib = createGunzip({
    chunkSize: chunkBytes,
    ...{ readableObjectMode: true, readableHighWaterMark: 2 },
  });
  const feeding = feed(input.chunks(INPUT_CHUNKS * chunkBytes), zlib);
  try {
    for await (const chunk of zlib as AsyncIterable<Buffer>) {
      delivered += chunk.length;
      input.inflatedTo = zlib.bytesWritten;
      yield chunk;
      freeIfUsedUp(chunk);
    }
    if (zlib.bytesWritten === input.stats.size) return;
    // It stopped after a member, at padding.
    resumeAt = zlib.bytesWritten;
    delivered = 0;
  } catch {
    // It drops its last output on an error, and cannot resume: start over, and pass over what was delivered.
  } finally {
    input.inflatedTo = undefined;
    zlib.destroy();
    await feeding;
  }

  const { gunzip } = await import('./gunzip.js');
  for await (const chunk of gunzip(input.name, input.chunks(chunkBytes, resumeAt), chunkBytes)) {
    yield chunk.subarray(delivered);
    delivered = Math.max(0, delivered - chunk.length);
  }
}

/** Writes one chunk at a time, since its buffer is reused, until zlib leaves some of one unread. */
async function feed(source: Chunks, zlib: ReturnType<typeof createGunzip>): Promise<void> {
  let written = 0;
  try {
    for await (const chunk of source) {
      if (zlib.destroyed) return;
      await new Promise<void>((resolve) => {
        zlib.once('close', resolve);
        zlib.write(chunk, () => {
          zlib.off('close', resolve);
          resolve();
        });
      });
      written += chunk.length;
      if (zlib.bytesWritten < written) return;
    }
    zlib.end();
  } catch (error) {
    zlib.destroy(error as Error);
  }
}
