import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { cli, jsonOf, shell } from '../support/cli.js';
import { newFolder, sample } from '../support/files.js';

test('a sweep long enough for threads, from standard input, equals run', () => {
  const line = 'cat ls.txt.gz | pt-tui sweep --json -p random -t 64 --seed 1..70';
  const rows = JSON.parse(shell(line, { cwd: dirname(sample('x')) }).stdout);
  expect(rows.map(({ config }) => config.seed)).toEqual(Array.from({ length: 70 }, (_, index) => index + 1));
  for (const seed of [1, 70]) {
    expect(rows[seed - 1].tlb).toEqual(
      jsonOf(['run', '-p', 'random', '-t', '64', '--seed', `${seed}`, sample('ls.txt.gz')]).tlb,
    );
  }
});

test('lists and ranges mix, and the chart goes beside the CSV', () => {
  const svg = join(newFolder(), 'chart.svg');
  const { stdout } = cli([
    'sweep',
    '--csv',
    '--svg',
    svg,
    '-t',
    '2..4,4,8',
    '-p',
    'LRU, opt',
    sample('tour.txt'),
  ]);
  const [heading, ...rows] = stdout
    .trimEnd()
    .split('\n')
    .map((line) => line.split(','));
  const column = (name) => rows.map((row) => row[heading.indexOf(name)]).join();
  expect([column('tlbEntries'), column('tlbPolicy')]).toEqual([
    '2,3,4,8,2,3,4,8',
    'lru,lru,lru,lru,opt,opt,opt,opt',
  ]);
  expect(readFileSync(svg, 'utf8')).toMatch(/^<svg[\s\S]*TLB size \(entries\)[\s\S]*>opt<[\s\S]*<\/svg>\n$/);
});
