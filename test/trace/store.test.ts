import { fstatSync, readdirSync } from 'node:fs';
import fc from 'fast-check';
import { afterEach, expect, test, vi } from 'vitest';
import { startPacker } from '../../source/trace/fast/packer.js';
import { MAX_BLOCK_ACCESSES, PlainPacker } from '../../source/trace/store/packing.js';
import { readParcel, Spill } from '../../source/trace/store/spill.js';
import { check } from '../support/arbitraries.js';
import { newFolder } from '../support/files.js';

afterEach(() => vi.unstubAllEnvs());

const [fast, plain] = [startPacker(), new PlainPacker()];

function expectSamePacking(words) {
  const bytes = plain.pack(words).slice();
  expect(Buffer.compare(fast.pack(words), bytes)).toBe(0);
  for (const packer of [fast, plain]) {
    const unpacked = new Int32Array(words.length);
    packer.unpack(bytes, unpacked);
    expect(unpacked.join()).toBe(words.join());
  }
}

test('a full block of the longest accesses fits', () => {
  expect(fast).not.toBeInstanceOf(PlainPacker);
  const farAndOwned = (index) => [index << 12, index, (1 + (index % 2)) * 0x10000 + 32];
  expectSamePacking(
    Int32Array.from(Array.from({ length: MAX_BLOCK_ACCESSES }, (_, at) => farAndOwned(at)).flat()),
  );
});

test('packing loses nothing, and the fast packer writes what the plain one does', () => {
  const low = fc.oneof(
    fc.integer({ min: -300, max: 300 }),
    fc.integer(),
    fc.constantFrom(2 ** 31 - 1, -(2 ** 31)),
  );
  const info = fc.oneof(
    fc.integer({ min: 4, max: 70 }),
    fc.integer({ min: 4, max: 16_387 }),
    fc.constantFrom(0x10005, 0xfff4003),
  );
  return check(
    fc.property(
      fc.array(fc.tuple(low, fc.constantFrom(0, 0, 0x1f, -1), info), { minLength: 1, size: 'medium' }),
      (accesses) => expectSamePacking(Int32Array.from(accesses.flat())),
    ),
  );
});

test("the temporary file is the user's alone, and has no name", () => {
  const folder = newFolder();
  vi.stubEnv('TMPDIR', folder);
  const spill = new Spill(2);
  const parcels = [[1, 2], [3], [4, 5]].map((bytes) => spill.put(Uint8Array.from(bytes)));
  expect(parcels.map((parcel) => [...readParcel(parcel)])).toEqual([[1, 2], [3], [4, 5]]);
  expect(fstatSync(parcels[1].fd).mode & 0o777).toBe(0o600);
  expect(readdirSync(folder)).toEqual([]);
  spill.close();
});

test('without a usable TMPDIR, 16 MiB stay in memory', () => {
  vi.stubEnv('TMPDIR', `${newFolder()}/missing`);
  const spill = new Spill();
  const mebibyte = new Uint8Array(2 ** 20).fill(7);
  for (let part = 0; part < 16; part++) expect(readParcel(spill.put(mebibyte))[99]).toBe(7);
  expect(() => spill.put(mebibyte)).toThrow(/Cannot keep more of the trace in .*missing.*Set TMPDIR/);
});
