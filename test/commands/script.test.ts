import { dirname } from 'node:path';
import { expect, test } from 'vitest';
import { cli, jsonOf, shell } from '../support/cli.js';
import { file, pageLoads, sample } from '../support/files.js';

const answers = ({ stdout }) => stdout.trimEnd().split('\n').map(JSON.parse);

test('prints one line of JSON for each -x, and none for -b', () => {
  const args = ['-t', '4', sample('tour.txt')];
  const [stop, end] = answers(cli(['script', '--json', '-b', 'evict', '-x', 'c', '-x', 'goto end', ...args]));
  expect(stop).toMatchObject({ command: 'c', position: 8, finished: false, pid: 1 });
  expect(stop.events.map(({ type }) => type)).toEqual([
    'PageFaultEvent',
    'TlbEvictEvent',
    'TranslationEvent',
  ]);
  expect(stop.tlbEntries.map(({ page }) => page)).toEqual(['0x7ffffffde', '0x400', '0x601', '0x600']);
  expect(end).toMatchObject({
    finished: true,
    pid: null,
    tlbEntries: [],
    counters: jsonOf(['run', ...args]),
  });
});

test('goes back in a pipe as in a file', () => {
  const state = (line) => {
    const { events, tlbEntries, counters } = answers(shell(line, { cwd: dirname(sample('x')) }))[1];
    return [events, tlbEntries, counters.tlb];
  };
  const script = "pt-tui script --json -p random -x 'goto end' -x 'goto 300000'";
  expect(state(`gzip -dc ls.txt.gz | ${script}`)).toEqual(state(`${script} ls.txt.gz`));
});

test('carries on after damage, and then exits 1', () => {
  const result = cli([
    'script',
    '--json',
    '-x',
    'c',
    '-x',
    'rs',
    file(`${pageLoads(1, 2)} L 800000000000,8\n`),
  ]);
  expect(answers(result).map(({ position, counters }) => [position, counters.incomplete])).toEqual([
    [2, true],
    [1, false],
  ]);
  expect(result).toMatchObject({ status: 1, stderr: expect.stringMatching(/:3: /) });
});
