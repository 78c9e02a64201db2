import fc from 'fast-check';
import { ARCHITECTURES } from '../../source/machine/arch/index.js';
import { makeConfig } from '../../source/machine/config.js';

/** Seeded, so that every run tries the same cases. */
export const check = (property, numRuns = 150) => fc.assert(property, { seed: 2026, numRuns });

/** Places that share and do not share tables, in both halves. All are canonical from 39 bits up. */
const REGIONS = [
  0n,
  0x400000n,
  0xffffe000n,
  0x1ffeffe000n,
  0x3fffff0000n,
  0xffffffc000000000n,
  0xffffffffff600000n,
];

const address = fc
  .tuple(fc.constantFrom(...REGIONS), fc.nat(2), fc.constantFrom(0, 8, 0x123, 0xff8, 0xffd, 0xfff))
  .map(([region, page, offset]) => region + BigInt(page * 4096 + offset));

export const access = fc.record({
  kind: fc.constantFrom('fetch', 'load', 'store', 'modify'),
  address,
  size: fc.constantFrom(1, 4, 8, 16, 160),
});

/** Draws from a few accesses, so that there are hits as well as misses. */
export const trace = fc
  .array(access, { minLength: 1, maxLength: 14, size: 'max' })
  .chain((pool) => fc.array(fc.constantFrom(...pool), { minLength: 1, maxLength: 70, size: 'max' }));

export const traces = fc.array(trace, { minLength: 1, maxLength: 4, size: 'max' });

const PAGINGS = ARCHITECTURES.flatMap(({ name, layouts }) =>
  layouts.map(({ pageSize }) => ({ arch: name, pageSize })),
);

export const config = fc
  .record({
    paging: fc.oneof(fc.constant(PAGINGS[0]), fc.constantFrom(...PAGINGS)),
    sets: fc.constantFrom(1, 1, 2, 3),
    ways: fc.constantFrom(0, 1, 2, 3, 4, 7),
    quantum: fc.constantFrom(1, 2, 5, 13, 1000),
    tlbPolicy: fc.constantFrom('lru', 'fifo', 'random'),
    seed: fc.nat(9),
    asid: fc.boolean(),
    splitCrossing: fc.boolean(),
  })
  .map(({ paging, sets, ways, ...rest }) =>
    makeConfig({ ...paging, ...rest, tlbEntries: sets * ways, tlbWays: ways }),
  );
