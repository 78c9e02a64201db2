import { deepStrictEqual, ok, strictEqual } from 'node:assert';
import { rmSync } from 'node:fs';
import { PT_TUI, ROOT } from '../product.mjs';
import { ACCESSES } from './inputs.mjs';
import { megabytes, ms, outputOf, peakMemory, report, sideBySide, times } from './measure.mjs';

const run = (...args) => [...PT_TUI, 'run', '--json', ...args];
const INFLATE = [process.execPath, `${ROOT}scripts/bench/inflate-alone.cjs`];

/** Checks that a run did its work, and that the peer prints the same page faults, lookups and switches. */
function checkedCounters(traces, peer, scratch) {
  const { accesses, pageFaults, contextSwitches, tlb } = JSON.parse(outputOf(run(...traces), scratch));
  strictEqual(accesses, ACCESSES);
  if (peer) {
    const printed = outputOf([...peer, ...traces], scratch)
      .slice(-4096)
      .match(/\b\d+\b/g)
      .map(Number);
    // A simulator may count the retry after a fault as a lookup.
    ok(printed.includes(accesses) || printed.includes(accesses + pageFaults), 'the peer made other lookups');
    ok(printed.includes(pageFaults), 'the peer counted other page faults');
    ok(printed.includes(contextSwitches), 'the peer counted other switches');
  }
  return { pageFaults, tlb };
}

function againstPeer(what, { ours, peer }, name = 'the peer') {
  report(what, peer ? `${ms(ours)}; ${name} ${ms(peer)}: ${times(peer / ours)}` : ms(ours));
}

function againstOther(what, time, other) {
  report(what, `${ms(time)} against ${ms(other)}: ${times(time / other)}`);
}

function againstCachesim({ text, binary }, scratch, cachesim, rounds) {
  const ours = run('--frames', '64', text);
  const peer = cachesim && [
    cachesim,
    binary,
    'oracleGeneral',
    'lru',
    '64',
    '--ignore-obj-size',
    '1',
    '-o',
    scratch,
  ];
  const { pageFaults, accesses } = JSON.parse(outputOf(ours, scratch));
  const ratio = (pageFaults / accesses).toFixed(4);
  if (peer) ok(outputOf(peer, scratch).includes(`miss ratio ${ratio}`), 'cachesim counted other faults');
  const what = `${accesses / 1e6} million \`rw\` lines, of which ${(100 * ratio).toFixed(1)}% fault`;
  againstPeer(`\`run --frames 64\` on ${what}`, sideBySide({ ours, peer }, rounds), '`cachesim`');
}

function withEvents({ firstMillion, scratch }, rounds) {
  const file = `${scratch}.events`;
  const events = run('--events', file, firstMillion);
  const timed = sideBySide(
    { plain: run(firstMillion), log: run('-l', firstMillion), events, again: events },
    rounds,
    () => rmSync(file),
  );
  againstOther('`run --events FILE` on the first million, against `run`', timed.events, timed.plain);
  againstOther('the same where it replaces the file of an earlier run', timed.again, timed.plain);
  againstOther('`run -l` on the first million, against `run`', timed.log, timed.plain);
}

export function measureThroughput(inputs, { peer, cachesim }, rounds) {
  const { plain, gzip, quarters, hostile, tiny, twoHundredMillion, scratch } = inputs;
  const both = (...traces) => ({ ours: run(...traces), peer: peer && [...peer, ...traces] });
  const counters = [[plain], [gzip], quarters, [hostile]].map((traces) =>
    checkedCounters(traces, peer, scratch),
  );
  deepStrictEqual(counters[0], counters[1]);
  const toTheEnd = [...PT_TUI, 'script', '--json', '-b', 'fault if pid == 2', '-x', 'continue', gzip];
  deepStrictEqual(JSON.parse(outputOf(toTheEnd, scratch)).counters.tlb, counters[0].tlb);
  const sweep = [...PT_TUI, 'sweep', '--json', '-t', '1..512', gzip];
  deepStrictEqual(JSON.parse(outputOf(sweep, scratch))[31].tlb, counters[0].tlb);

  const text = sideBySide(
    {
      ...both(plain),
      large: run('-t', '4096', plain),
      frames: run('--frames', '64', plain),
      skylake: run('--cpu', 'skylake', plain),
      profile: [...PT_TUI, 'profile', plain],
    },
    rounds,
  );
  const packed = sideBySide(
    { ...both(gzip), inflate: [...INFLATE, gzip], gzip: ['gzip', '-dc', gzip], toTheEnd, sweep },
    rounds,
  );
  againstPeer('`run`, plain text', text);
  againstPeer('`run`, gzip', packed);
  againstOther('`run`, gzip, against inflating alone', packed.ours, packed.inflate);
  againstOther('`run`, gzip, against `gzip -dc`', packed.ours, packed.gzip);
  againstPeer('`run`, four traces at `-q 1000`', sideBySide(both(...quarters), rounds));
  const uniform = sideBySide({ ...both(hostile), large: run('-t', '4096', hostile) }, rounds);
  againstPeer('`run`, uniform over 100,000 pages', uniform);
  for (const lines of inputs.rw) againstCachesim(lines, scratch, cachesim, 3 * rounds);
  againstOther('`--frames 64` against the default', text.frames, text.ours);
  againstOther('`--cpu skylake` against the default', text.skylake, text.ours);
  againstOther('`-t 4096` against `-t 32`', text.large, text.ours);
  const switching = sideBySide(
    { large: run('-q', '1', '-t', '4096', ...quarters), small: run('-q', '1', ...quarters) },
    rounds,
  );
  againstOther('the same with four traces at `-q 1`', switching.large, switching.small);
  againstOther('the same on the uniform load', uniform.large, uniform.ours);
  againstOther('`continue` past a conditional fault breakpoint, against `run`', packed.toTheEnd, packed.ours);
  againstOther('`sweep -t 1..512` against `run`', packed.sweep, packed.ours);
  againstOther('`profile` against `run`', text.profile, text.ours);
  withEvents(inputs, rounds);
  const start = sideBySide(
    { ours: [...PT_TUI, 'run', tiny], node: [process.execPath, '-e', '0'] },
    9 * rounds,
  );
  againstOther('`run` on 30 accesses, against `node -e 0`', start.ours, start.node);

  const peaks = [gzip, twoHundredMillion].map((trace) => peakMemory(run(trace), scratch));
  report('peak memory of `run`, 20 and 200 million accesses', peaks.map(megabytes).join(' and '));
}
