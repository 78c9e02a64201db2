import { expect, test } from 'vitest';
import * as exported from '../source/index.js';
import { cli, jsonOf } from './support/cli.js';
import { file, pageLoads, sample } from './support/files.js';

const { simulate } = exported;

test('the package exports one function', () => {
  expect(Object.keys(exported)).toEqual(['simulate']);
});

test('it yields what --events prints, and reports what --json prints', async () => {
  const traces = [sample('tour.txt'), sample('tour.txt')];
  const reported = [];
  let lines = '';
  for await (const event of simulate(traces, {
    quantum: 7,
    onStatistics: (statistics) => reported.push(statistics),
  })) {
    lines += `${JSON.stringify(event)}\n`;
  }
  expect(lines).toBe(cli(['run', '-q', '7', '--events', '-', ...traces]).stdout);
  expect(reported).toEqual([jsonOf(['run', '-q', '7', ...traces])]);
});

test('damage throws, after the events and the warnings before it', async () => {
  const seen = [];
  const run = async () => {
    const trace = file(`junk\n${pageLoads(1)} L 800000000000,8\n`);
    for await (const { type } of simulate([trace], { onWarning: () => seen.push('warning') }))
      seen.push(type);
  };
  await expect(run()).rejects.toThrow(/:3: .*canonical/);
  expect(seen).toEqual(['SwitchEvent', 'PageFaultEvent', 'TranslationEvent', 'warning']);
});

test.each([
  [['t'], { tlbEntries: -1 }, /tlb-entries/],
  [['t'], { tlbentries: 4 }, /Did you mean tlbEntries/],
  [['t'], { asid: 'false' }, /asid must be a boolean/],
  [['t'], { pageSize: 4096 }, /pageSize must be a string/],
  ['t', {}, /array of paths/],
])('simulate(%j, %j) throws', async (traces, options, message) => {
  await expect(simulate(traces, options).next()).rejects.toThrow(message);
});
