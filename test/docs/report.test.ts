import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { resultsTex } from '../../scripts/report/results.mjs';
import { dataPath, REPORT, runSweep, SWEEPS } from '../../scripts/report/sweeps.mjs';

const STALE = 'The report is out of date: npm run report rebuilds it.';

test.each(Object.keys(SWEEPS))('the data file %s is what the simulator gives', (name) => {
  expect(readFileSync(dataPath(name), 'utf8'), STALE).toBe(runSweep(name));
});

test('the numbers in the report are those of the data files', () => {
  expect(readFileSync(`${REPORT}/results.tex`, 'utf8'), STALE).toBe(resultsTex());
});
