import { pagingOf } from '../machine/config.js';
import { grouped } from '../text/numbers.js';
import { AXES, type Axis, type Row, type SweepConfig } from './grid.js';

interface AxisWords {
  /** Over a table's column. */
  readonly heading: string;
  /** Under a chart. */
  readonly title: string;
  /** In a legend. */
  phrase(value: string): string;
}

export const AXIS_WORDS: Readonly<Record<Axis, AxisWords>> = {
  arch: { heading: 'arch', title: 'architecture', phrase: (value) => value },
  pageSize: { heading: 'page', title: 'page size', phrase: (value) => `${value} pages` },
  tlbPolicy: { heading: 'policy', title: 'replacement policy', phrase: (value) => value },
  tlbWays: {
    heading: 'ways',
    title: 'TLB associativity (ways)',
    phrase: (value) => (value === 'all' ? 'fully associative' : `${value}-way`),
  },
  quantum: { heading: 'quantum', title: 'quantum (accesses)', phrase: (value) => `quantum ${value}` },
  tlbEntries: { heading: 'entries', title: 'TLB size (entries)', phrase: (value) => `${value} entries` },
  seed: { heading: 'seed', title: 'seed', phrase: (value) => `seed ${value}` },
};

/** A setting as text. A fully associative TLB has "all" ways, so that its sizes make one series. */
export function shownValue(config: SweepConfig, axis: Axis): string {
  if (axis === 'tlbWays' && config.tlbWays === config.tlbEntries) return 'all';
  const value = config[axis];
  return typeof value === 'number' ? grouped(value) : value;
}

export const distinctValues = (rows: readonly Row[], axis: Axis): string[] => [
  ...new Set(rows.map(({ config }) => shownValue(config, axis))),
];

/** The settings that differ between rows, leaving out those that only follow from another. */
export function varyingAxes(rows: readonly Row[]): Axis[] {
  const isConstant = (axis: Axis): boolean =>
    rows.every(({ config }) => config[axis] === rows[0].config[axis]);
  const defaults = new Map(
    distinctValues(rows, 'arch').map((arch) => [arch, pagingOf(arch).layout.pageSize]),
  );
  const follows: Partial<Record<Axis, boolean>> = {
    tlbWays: rows.every(({ config }) => config.tlbWays === config.tlbEntries),
    pageSize: rows.every(({ config }) => config.pageSize === defaults.get(config.arch)),
  };
  return AXES.filter((axis) => !isConstant(axis) && !follows[axis]);
}

/** The settings that all rows share, in words. */
export function describeFixed(rows: readonly Row[]): string {
  const { config } = rows[0];
  const isRandom = rows.some((row) => row.config.tlbPolicy === 'random');
  const fixed = AXES.filter(
    (axis) => distinctValues(rows, axis).length === 1 && (axis !== 'seed' || isRandom),
  );
  const phrases = fixed.map((axis) => AXIS_WORDS[axis].phrase(shownValue(config, axis)));
  return [
    ...phrases,
    ...(config.asid ? ['ASID'] : []),
    ...(config.splitCrossing ? ['split crossings'] : []),
  ].join(' · ');
}
