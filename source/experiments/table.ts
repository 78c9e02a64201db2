import { columns } from '../text/columns.js';
import { byteSize, grouped, percent } from '../text/numbers.js';
import { AXIS_WORDS, describeFixed, shownValue, varyingAxes } from './axes.js';
import type { Row } from './grid.js';

const MEASURES: readonly (readonly [heading: string, cell: (row: Row) => string])[] = [
  ['hit ratio', ({ tlb }) => percent(tlb.hits, tlb.lookups, 3)],
  ['misses', ({ tlb }) => grouped(tlb.misses)],
  ['evictions', ({ tlb }) => grouped(tlb.evictions)],
  ['faults', (row) => grouped(row.pageFaults)],
  ['switches', (row) => grouped(row.contextSwitches)],
  ['tables', ({ pageTables }) => byteSize(pageTables.bytes)],
];

export function sweepTable(rows: readonly Row[]): string[] {
  const axes = varyingAxes(rows);
  const heading = [...axes.map((axis) => AXIS_WORDS[axis].heading), ...MEASURES.map(([name]) => name)];
  // Only random replacement draws on the seed, so the other policies' rows would repeat.
  const usesSeed = ({ config }: Row): boolean => config.tlbPolicy === 'random';
  const distinct = rows.filter((row) => usesSeed(row) || row.config.seed === rows[0].config.seed);
  const cells = distinct.map((row) => [
    ...axes.map((axis) => (axis === 'seed' && !usesSeed(row) ? '-' : shownValue(row.config, axis))),
    ...MEASURES.map(([, cell]) => cell(row)),
    row.incomplete ? 'incomplete' : '',
  ]);
  return [describeFixed(rows), '', ...columns([heading, ...cells], 'r'.repeat(heading.length))];
}
