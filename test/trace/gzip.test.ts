import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { gunzip } from '../../source/trace/bytes/gunzip.js';
import { gunzipFile } from '../../source/trace/bytes/gunzip-file.js';
import { Input } from '../../source/trace/bytes/input.js';
import { check } from '../support/arbitraries.js';
import { file, pageLoads } from '../support/files.js';
import { readTrace } from '../support/reading.js';

const TEXT = pageLoads(...Array.from({ length: 600 }, (_, at) => (at * at) % 997));
const MEMBER = gzipSync(TEXT);

async function inflate(path, inflater) {
  const input = new Input(path);
  const result = { text: '', error: undefined };
  try {
    for await (const chunk of inflater(input)) result.text += chunk.toString('latin1');
  } catch (error) {
    result.error = error.message;
  }
  input.close();
  return result;
}

const part = fc.oneof(
  { weight: 3, arbitrary: fc.constant(MEMBER) },
  fc.nat(600).map((length) => Buffer.alloc(length)),
  fc.nat(MEMBER.length).map((length) => MEMBER.subarray(0, length)),
  fc.nat(MEMBER.length - 1).map((at) => MEMBER.map((byte, index) => (index === at ? byte ^ 0x10 : byte))),
  fc.constant(Buffer.from('text')),
);

test('node:zlib and pako give the same bytes and the same verdict on any file', () =>
  check(
    fc.asyncProperty(
      fc.array(part, { maxLength: 3 }),
      fc.constantFrom(256, 4 * MEMBER.length, 65_536),
      async (parts, chunkBytes) => {
        const path = file(Buffer.concat([MEMBER, ...parts]));
        const byPako = await inflate(path, (input) => gunzip(input.name, input.chunks(999), 777));
        expect(await inflate(path, (input) => gunzipFile(input, chunkBytes))).toEqual(byPako);
        expect(byPako.text.startsWith(TEXT)).toBe(true);
      },
    ),
    300,
  ));

test.each([
  [
    'padding between and after members',
    [MEMBER, Buffer.alloc(9), MEMBER, Buffer.alloc(512)],
    1200,
    undefined,
  ],
  ['a cut trailer', [MEMBER.subarray(0, -3)], 600, expect.stringMatching(/cut off/)],
  ['a wrong checksum', [MEMBER.subarray(0, -8), Buffer.alloc(8)], 600, expect.stringMatching(/corrupt/)],
  ['text after the end', [MEMBER, Buffer.from(TEXT)], 600, expect.stringMatching(/other data follows/)],
])('%s', async (_, parts, count, error) => {
  const result = await readTrace(Buffer.concat(parts));
  expect([result.accesses.length, result.error]).toEqual([count, error]);
});

test('a line that the cut runs through is not read as a shorter one', async () => {
  const stored = gzipSync(' L 00001000,8\n L 00002000,16\n', { level: 0 });
  expect((await readTrace(stored.subarray(0, -10))).accesses).toHaveLength(1);
});
