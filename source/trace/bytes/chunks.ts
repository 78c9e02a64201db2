import { read } from 'node:fs';

/** A stream of bytes. A chunk is valid until the next is asked for, so that buffers can be reused. */
export type Chunks = AsyncGenerator<Buffer, void, undefined>;

/** Reads a file from `start`, or from where it stands. Node's thread pool reads one chunk ahead. */
export async function* fileChunks(fd: number, chunkBytes: number, start: number | null): Chunks {
  let position = start;
  const readInto = (buffer: Buffer): Promise<Buffer | Error> =>
    new Promise((resolve) => {
      read(fd, buffer, 0, buffer.length, position, (error, count) =>
        resolve(error ?? buffer.subarray(0, count)),
      );
    });
  const buffers = [Buffer.allocUnsafeSlow(chunkBytes), Buffer.allocUnsafeSlow(chunkBytes)];
  let ahead = readInto(buffers[0]);
  try {
    for (let turn = 1; ; turn ^= 1) {
      const chunk = await ahead;
      if (chunk instanceof Error) throw chunk;
      if (chunk.length === 0) return;
      if (position !== null) position += chunk.length;
      ahead = readInto(buffers[turn]);
      yield chunk;
    }
  } finally {
    await ahead;
  }
}

export interface Peeked {
  /** The first bytes: as many as were asked for, unless the stream is shorter. */
  readonly head: Buffer;
  /** The whole stream, the head included. */
  readonly chunks: Chunks;
}

/** Looks at the start of a stream without using it up. An error met there comes after the bytes before it. */
export async function peek(source: Chunks, bytes: number): Promise<Peeked> {
  let seen: Buffer = Buffer.alloc(0);
  let failure: unknown;
  try {
    while (seen.length < bytes) {
      const next = await source.next();
      if (next.done) break;
      const isEnough = seen.length === 0 && next.value.length >= bytes;
      seen = isEnough ? next.value : Buffer.concat([seen, next.value]);
    }
  } catch (error) {
    failure = error;
  }
  async function* whole(): Chunks {
    try {
      yield seen;
      if (failure) throw failure;
      yield* source;
    } finally {
      await source.return();
    }
  }
  return { head: seen.subarray(0, bytes), chunks: whole() };
}
