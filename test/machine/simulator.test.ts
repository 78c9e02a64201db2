import fc from 'fast-check';
import { expect, test } from 'vitest';
import { applyEvents } from '../support/apply-events.js';
import { check, config, traces } from '../support/arbitraries.js';
import { eventsOf, machineOf, stateOf, statisticsOf } from '../support/machines.js';
import { naiveRun } from '../support/naive-model.js';

test('the simulator agrees with the naive model, lookup by lookup', () =>
  check(
    fc.property(config, traces, (config, traces) => {
      const machine = machineOf(config, traces);
      const events = eventsOf(machine);
      // The model cannot know a random choice, but it does check that the victim is in the right set.
      const victims = events.filter(({ reason }) => reason === 'replacement');
      const asChosen = (set) => {
        const { pid, page } = victims.shift();
        return set.find((entry) => entry.pid === pid && entry.page === page);
      };
      const model = naiveRun(config, traces, config.tlbPolicy === 'random' ? asChosen : undefined);
      expect(events.filter(({ type }) => type === 'TranslationEvent')).toMatchObject(model.translations);
      expect(statisticsOf(machine)).toMatchObject(model.statistics);
    }),
    400,
  ));

test('running on the fast path and stepping with events reach the same state', () =>
  check(
    fc.property(
      config,
      traces,
      fc.nat(200),
      fc.integer({ min: 1, max: 40 }),
      (config, traces, steps, batchSize) => {
        const running = machineOf(config, traces, batchSize);
        const stepping = machineOf(config, traces);
        running.run(steps);
        for (let step = 1; step <= steps; step++) eventsOf(stepping, step);
        expect(stateOf(running)).toEqual(stateOf(stepping));
      },
    ),
    400,
  ));

test("applying a run's events to a fresh machine gives the run's state", () =>
  check(
    fc.property(config, traces, fc.nat(200), (config, traces, steps) => {
      const original = machineOf(config, traces);
      const fresh = machineOf(
        config,
        traces.map(() => []),
      );
      applyEvents(fresh, eventsOf(original, steps));
      expect(stateOf(fresh)).toEqual(stateOf(original));
    }),
  ));

test('the fast path holds with thousands of pages, whose tags collide in the hash table', () => {
  const pages = fc.sample(fc.nat(6000), { seed: 1, numRuns: 30_000 });
  const trace = pages.map((page, index) => ({
    kind: index % 7 ? 'load' : 'store',
    address: BigInt(page) * 0x1001000n,
    size: 8,
  }));
  const [running, stepping] = [5000, 16].map((batchSize) =>
    machineOf({ tlbEntries: 4096 }, [trace], batchSize),
  );
  running.run(trace.length);
  eventsOf(stepping, trace.length);
  expect(statisticsOf(running).tlb.evictions).toBeGreaterThan(1000);
  expect(stateOf(running)).toEqual(stateOf(stepping));
});
