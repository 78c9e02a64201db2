import { readFileSync } from 'node:fs';
import { ptTui, ROOT } from '../product.mjs';

export const REPORT = `${ROOT}docs/report`;
export const PROGRAMS = ['true', 'ls', 'sort', 'matrix-rows', 'matrix-columns'];

const trace = (name) => `traces-sample/${name}.txt.gz`;
const LS = `-t 1,2,4,8,16,32,64,128,256,512 ${trace('ls')}`;
const COLUMNS = `-t 4,8,12,16,20,24,28,32,36,40,44,48,49,56,64 ${trace('matrix-columns')}`;
const THREE = `-q 10,30,100,300,1000,3000,10000,30000,100000 -t 8,32,128 ${['ls', 'sort', 'true'].map(trace).join(' ')}`;

/** Each data file's name, and the arguments of the sweep that writes it. */
export const SWEEPS = {
  ...Object.fromEntries(PROGRAMS.map((name) => [`tables-${name}`, `--arch simple,x86-64 ${trace(name)}`])),
  'page-sizes': `--page-size 4K,2M ${trace('matrix-columns')}`,
  ls: `-p lru,opt ${LS}`,
  'ls-random': `-p random --seed 1..10 ${LS}`,
  columns: `-p lru,opt ${COLUMNS}`,
  'columns-random': `-p random --seed 1..10 ${COLUMNS}`,
  flush: THREE,
  'flush-random': `-p random --seed 1..3 ${THREE}`,
  asid: `--asid ${THREE}`,
  'asid-random': `--asid -p random --seed 1..3 ${THREE}`,
};

export const dataPath = (name) => `${REPORT}/data/${name}.csv`;

export const runSweep = (name) => ptTui('sweep', '--csv', ...SWEEPS[name].split(' '));

/** No cell of these files needs quoting. */
function readRows(name) {
  const lines = readFileSync(dataPath(name), 'utf8').trimEnd().split('\n');
  const [heading, ...rows] = lines.map((line) => line.split(','));
  const typed = (cell) => (Number.isNaN(Number(cell)) ? cell : Number(cell));
  return rows.map((cells) => Object.fromEntries(cells.map((cell, index) => [heading[index], typed(cell)])));
}

const rowsByName = {};

/** The rows of a data file that have the given values. */
export function rowsOf(name, values = {}) {
  rowsByName[name] ??= readRows(name);
  const rows = rowsByName[name].filter((row) =>
    Object.entries(values).every(([key, value]) => row[key] === value),
  );
  if (rows.length === 0) throw new Error(`${name}.csv has no row with ${JSON.stringify(values)}`);
  return rows;
}
