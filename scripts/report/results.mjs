// Turns the data files into results.tex: a macro for every number, table and curve of the report.
import { ok } from 'node:assert';
import { PROGRAMS, rowsOf } from './sweeps.mjs';

const POLICIES = ['lru', 'random', 'opt'];
const hitPercent = (row) => 100 * row.hitRatio;
const missPercent = (row) => (100 * row.misses) / row.lookups;
const misses = (row) => row.misses;
const evictions = (row) => row.evictions;

const fixed = (value, digits = 0) =>
  value.toLocaleString('en', { minimumFractionDigits: digits, maximumFractionDigits: digits });
const distinct = (name, column) => [...new Set(rowsOf(name).map((row) => row[column]))];
const tableBody = (rows) => rows.map((cells) => `${cells.join(' & ')} \\\\`).join('\n');

/** A quantity's mean, standard deviation and extremes over the seeds. */
function measure(experiment, tlbPolicy, settings, quantity) {
  const name = tlbPolicy === 'random' ? `${experiment}-random` : experiment;
  const values = rowsOf(name, { tlbPolicy, ...settings }).map(quantity);
  const mean = values.reduce((sum, value) => sum + value) / values.length;
  const squares = values.reduce((sum, value) => sum + (value - mean) ** 2, 0);
  const deviation = Math.sqrt(squares / Math.max(values.length - 1, 1));
  return { mean, deviation, least: Math.min(...values), most: Math.max(...values) };
}

const mean = (...args) => measure(...args).mean;

/** Coordinates for pgfplots, with error bars out to the extremes. A zero has no place on a log scale. */
function curve(experiment, policy, axis, settings, quantity) {
  const short = (value) => Number(value.toPrecision(5));
  return distinct(experiment, axis)
    .map((x) => ({ x, ...measure(experiment, policy, { ...settings, [axis]: x }, quantity) }))
    .filter(({ least }) => least > 0)
    .map(
      ({ x, mean, least, most }) =>
        `(${x},${short(mean)}) += (0,${short(most - mean)}) -= (0,${short(mean - least)})`,
    )
    .join(' ');
}

function pageTables() {
  const of = (program, arch) => rowsOf(`tables-${program}`, { arch })[0];
  const row = (program) => {
    const [simple, levels] = [of(program, 'simple'), of(program, 'x86-64')];
    const counts = ({ pageFaults, pageTables, pageTableBytes }) => [pageFaults, pageTables, pageTableBytes];
    return [
      `\\texttt{${program}}`,
      ...[simple.accesses, ...counts(simple), ...counts(levels)].map((count) => fixed(count)),
    ];
  };
  const [simple, levels] = [of('ls', 'simple'), of('ls', 'x86-64')];
  const bytesOf = (size) => Number.parseInt(size, 10) * 1024 ** ('KMG'.indexOf(size.at(-1)) + 1);
  const mebibytesMapped = ({ pageFaults, pageSize }) => (pageFaults * bytesOf(pageSize)) / 2 ** 20;
  return {
    'tables/body': tableBody(PROGRAMS.map(row)),
    'tables/factor': fixed(simple.pageTableBytes / levels.pageTableBytes),
    'tables/simple pages': simple.pageFaults,
    'tables/simple mapped': fixed(mebibytesMapped(simple)),
    'tables/levels mapped': fixed(mebibytesMapped(levels), 1),
    'tables/levels pages': levels.pageFaults,
    'tables/levels count': levels.pageTables,
  };
}

function sizes() {
  const results = {};
  for (const experiment of ['ls', 'columns']) {
    for (const policy of POLICIES) {
      results[`${experiment}/${policy}/misses`] = curve(experiment, policy, 'tlbEntries', {}, missPercent);
      results[`${experiment}/${policy}/evictions`] = curve(experiment, policy, 'tlbEntries', {}, evictions);
    }
  }
  const cells = (tlbEntries, quantity, digits) =>
    POLICIES.map((policy) => {
      const { mean, deviation } = measure('ls', policy, { tlbEntries }, quantity);
      return fixed(mean, digits) + (policy === 'random' ? ` & ${fixed(deviation, digits)}` : '');
    });
  const row = (entries) => [entries, ...cells(entries, hitPercent, 3), ...cells(entries, evictions, 0)];
  const lsMisses = (policy, tlbEntries) => mean('ls', policy, { tlbEntries }, misses);
  const against = (policy, other) => fixed(lsMisses(policy, 32) / lsMisses(other, 32), 2);
  const lruNeverLoses = distinct('ls', 'tlbEntries').every(
    (size) => lsMisses('lru', size) <= lsMisses('random', size),
  );
  ok(lruNeverLoses, 'the report says that random never beats LRU on ls');
  return {
    ...results,
    'ls/body': tableBody(distinct('ls', 'tlbEntries').map(row)),
    'ls/seeds': distinct('ls-random', 'seed').length,
    'ls/random over lru': against('random', 'lru'),
    'ls/lru over opt': against('lru', 'opt'),
  };
}

function matrix() {
  const missesAt = (policy, tlbEntries) => mean('columns', policy, { tlbEntries }, misses);
  const sizes = distinct('columns', 'tlbEntries');
  const randomWins = sizes.filter((size) => missesAt('random', size) < missesAt('lru', size));
  const fits = sizes[sizes.indexOf(randomWins.at(-1)) + 1];
  return {
    'columns/random wins from': randomWins[0],
    'columns/random wins to': randomWins.at(-1),
    'columns/fits': fits,
    'columns/lru just short': fixed(missesAt('lru', randomWins.at(-1))),
    'columns/random just short': fixed(missesAt('random', randomWins.at(-1))),
    'columns/lru fitting': fixed(missesAt('lru', fits)),
    'columns/large pages': fixed(rowsOf('page-sizes', { pageSize: '2M' })[0].misses),
    'columns/lru/32': fixed(missesAt('lru', 32)),
    'rows/lru/32': fixed(rowsOf('tables-matrix-rows', { arch: 'x86-64' })[0].misses),
  };
}

function quanta() {
  const results = {};
  const sizes = distinct('flush', 'tlbEntries');
  for (const experiment of ['flush', 'asid']) {
    for (const policy of ['lru', 'random']) {
      for (const tlbEntries of sizes) {
        results[`${experiment}/${policy}/${tlbEntries}`] = curve(
          experiment,
          policy,
          'quantum',
          { tlbEntries },
          missPercent,
        );
      }
    }
  }
  const lru = (experiment, quantum, tlbEntries) => rowsOf(experiment, { quantum, tlbEntries })[0];
  const wonBack = (...at) => fixed(100 * (1 - lru('asid', ...at).misses / lru('flush', ...at).misses), 1);
  const hitRatios = (experiment, quantum, tlbEntries) =>
    ['lru', 'random'].map((policy) =>
      fixed(mean(experiment, policy, { quantum, tlbEntries }, hitPercent), 2),
    );
  const row = (...at) => [
    ...[...at, lru('flush', ...at).contextSwitches].map((count) => fixed(count)),
    ...hitRatios('flush', ...at),
    ...hitRatios('asid', ...at),
    wonBack(...at),
  ];
  const { flushedMisses, misses, accesses } = lru('flush', 1000, 32);
  return {
    ...results,
    'quanta/body': [100, 1000, 100_000]
      .map((quantum) => tableBody(sizes.map((size) => row(quantum, size))))
      .join('\\addlinespace\n'),
    'quanta/accesses': fixed(accesses),
    'quanta/seeds': distinct('flush-random', 'seed').length,
    'quanta/flushed share': fixed((100 * flushedMisses) / misses),
    'quanta/misses 32': fixed(misses),
    'quanta/misses 128': fixed(lru('flush', 1000, 128).misses),
    'quanta/worst': fixed(missPercent(lru('flush', 10, 128))),
    ...Object.fromEntries(sizes.map((size) => [`quanta/won ${size}`, wonBack(1000, size)])),
  };
}

export function resultsTex() {
  const results = { ...pageTables(), ...sizes(), ...matrix(), ...quanta() };
  const definitions = Object.entries(results).map(([name, value]) => `\\defineresult{${name}}{${value}}`);
  return ['% Written by npm run report, from data/.', ...definitions, ''].join('\n');
}
