import { UsageError } from '../errors.js';
import { oneOf } from '../text/choices.js';
import { grouped } from '../text/numbers.js';
import { quoted } from '../text/printable.js';
import { ARCH_NAMES, ARCHITECTURES } from './arch/index.js';
import { Paging } from './arch/paging.js';

export const POLICY_NAMES = ['lru', 'random', 'fifo'] as const;
export type PolicyName = (typeof POLICY_NAMES)[number];
export const MAX_TLB_ENTRIES = 65_536;

/** The machine to simulate. The fields are the command line's options of the same names. */
export interface Config {
  readonly arch: string;
  readonly pageSize: string;
  readonly quantum: number;
  readonly tlbEntries: number;
  readonly tlbWays: number;
  readonly tlbPolicy: PolicyName;
  readonly seed: number;
  readonly asid: boolean;
  readonly splitCrossing: boolean;
}

export const DEFAULTS = { arch: 'x86-64', quantum: 1000, tlbEntries: 32, tlbPolicy: 'lru', seed: 1 } as const;

export function pagingOf(archName: string, pageSize?: string): Paging {
  const arch = ARCHITECTURES.find(({ name }) => name === archName.toLowerCase());
  if (!arch) throw new UsageError(`--arch must be ${oneOf(ARCH_NAMES)}, not ${quoted(archName)}.`);
  const sizes = arch.layouts.map((layout) => layout.pageSize);
  const layout = arch.layouts[pageSize === undefined ? 0 : sizes.indexOf(pageSize.toUpperCase())];
  if (!layout) {
    throw new UsageError(
      `--page-size must be ${oneOf(sizes)} on ${arch.name}, not ${quoted(pageSize ?? '')}.`,
    );
  }
  return new Paging(arch, layout);
}

function inRange(flag: string, value: number, least: number, most = Number.MAX_SAFE_INTEGER): number {
  if (Number.isInteger(value) && value >= least && value <= most) return value;
  const range =
    most === Number.MAX_SAFE_INTEGER ? `of at least ${least}` : `from ${least} to ${grouped(most)}`;
  throw new UsageError(`${flag} must be a whole number ${range}, not ${value}.`);
}

/** Fills in the defaults, and refuses a machine that cannot exist. */
export function makeConfig(settings: Partial<Config> = {}): Config {
  const { arch, layout } = pagingOf(settings.arch ?? DEFAULTS.arch, settings.pageSize);
  const tlbEntries = inRange('--tlb-entries', settings.tlbEntries ?? DEFAULTS.tlbEntries, 0, MAX_TLB_ENTRIES);
  const tlbWays = inRange('--tlb-ways', settings.tlbWays ?? tlbEntries, Math.min(1, tlbEntries));
  if (tlbEntries > 0 && tlbEntries % tlbWays !== 0) {
    throw new UsageError(
      `--tlb-ways must divide the number of TLB entries: ${tlbWays} does not divide ${tlbEntries}.`,
    );
  }
  const tlbPolicy = settings.tlbPolicy ?? DEFAULTS.tlbPolicy;
  if (!POLICY_NAMES.includes(tlbPolicy)) {
    throw new UsageError(
      `--tlb-policy must be ${oneOf(POLICY_NAMES)} (sweep also takes opt), not ${quoted(String(tlbPolicy))}.`,
    );
  }
  return {
    arch: arch.name,
    pageSize: layout.pageSize,
    quantum: inRange('--quantum', settings.quantum ?? DEFAULTS.quantum, 1),
    tlbEntries,
    tlbWays: Math.min(tlbWays, tlbEntries),
    tlbPolicy,
    seed: inRange('--seed', settings.seed ?? DEFAULTS.seed, 0, 2 ** 32 - 1),
    asid: settings.asid ?? false,
    splitCrossing: settings.splitCrossing ?? false,
  };
}

export function setCount({ tlbEntries, tlbWays }: Pick<Config, 'tlbEntries' | 'tlbWays'>): number {
  return tlbEntries === 0 ? 1 : tlbEntries / tlbWays;
}
