import { UsageError } from '../../errors.js';
import { combinations, MAX_ROWS, type SweepConfig, tooManyRows } from '../../experiments/grid.js';
import { quoted } from '../../text/printable.js';
import type { Given } from './parse.js';
import { switchesFrom, wholeNumber } from './settings.js';
import type { OptionName } from './table.js';

function numbersIn(name: OptionName, item: string): number[] {
  const ends = item.split('..');
  if (ends.length !== 2) return [wholeNumber(name, item)];
  const [first, last] = ends.map((end) => wholeNumber(name, end));
  if (last < first) throw new UsageError(`The range ${quoted(item)} of --${name} ends before it starts.`);
  if (last - first >= MAX_ROWS) throw tooManyRows(last - first + 1);
  return Array.from({ length: last - first + 1 }, (_, offset) => first + offset);
}

/** Reads lists such as `lru,fifo` and `1..8,16,32`. A value that comes twice counts once. */
export function sweepConfigsFrom(given: Given): SweepConfig[] {
  const list = <T>(name: OptionName, read: (item: string) => readonly T[]): T[] | undefined => {
    const items = given[name]?.[0].split(',').map((item) => item.trim().toLowerCase());
    return items && [...new Set(items.flatMap(read))];
  };
  const numbers = (name: OptionName): number[] | undefined =>
    list(name, (item) => {
      if (/^0\d/.test(item))
        throw new UsageError(`In --${name}, a comma starts a new value: write 1000, not 1,000.`);
      return numbersIn(name, item);
    });
  const grid = {
    arch: list('arch', (item) => [item]),
    pageSize: list('page-size', (item) => [item.toUpperCase()]),
    tlbPolicy: list('tlb-policy', (item) => [item as SweepConfig['tlbPolicy']]),
    tlbWays: list<number | undefined>('tlb-ways', (item) =>
      item === 'all' ? [undefined] : numbersIn('tlb-ways', item),
    ),
    quantum: numbers('quantum'),
    tlbEntries: numbers('tlb-entries'),
    seed: numbers('seed'),
  };
  return combinations(grid, switchesFrom(given));
}
