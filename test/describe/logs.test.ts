import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { describeEvent } from '../../source/describe/event.js';
import { HitLines } from '../../source/describe/fast/hit-lines.js';
import { JsonLog } from '../../source/describe/fast/json-log.js';
import { LineBuffer } from '../../source/describe/fast/line-buffer.js';
import { TextLog } from '../../source/describe/fast/text-log.js';
import { eventJson } from '../../source/machine/events/event-json.js';
import { highHalf, lowHalf } from '../../source/trace/access.js';
import { check, experiment } from '../support/arbitraries.js';
import { eventsOf, loads, machineOf, plainMachineOf } from '../support/machines.js';

const textOf = (lines) => Buffer.from(lines.take()).toString();

/** The logs watch a machine of their own, where hits stay on the fast path. */
function expectPlainLines(config, traces, batchSize) {
  const machine = machineOf(config, traces, batchSize);
  const [json, text] = [new JsonLog(machine), new TextLog(machine)];
  machine.observe(json);
  machine.observe(text);
  machine.run(Number.POSITIVE_INFINITY);
  const events = eventsOf(plainMachineOf(config, traces));
  expect(textOf(json.lines)).toBe(events.map((event) => `${JSON.stringify(eventJson(event))}\n`).join(''));
  expect(textOf(text.lines)).toBe(events.map((event) => `${describeEvent(event)}\n`).join(''));
}

test('the quick logs write what the events say', () =>
  check(fc.property(experiment, ({ config, traces }) => expectPlainLines(config, traces))));

test('they go on doing so where they copy the lines of earlier hits', () => {
  const repeat = vi.spyOn(HitLines.prototype, 'repeat');
  /** Each access becomes many, on its own 16 bytes or around them. */
  const stretched = (trace, length) =>
    Array.from({ length }, (_, index) => {
      const access = trace[Math.floor(index / 23) % trace.length];
      return { ...access, address: access.address ^ BigInt((index * 0x135) & (index % 5 ? 0xf : 0xff)) };
    });
  check(
    fc.property(experiment, fc.constantFrom(40, 700), ({ config, traces }, quantum) => {
      const longer = traces.map((trace) => stretched(trace, Math.ceil(2200 / traces.length)));
      expectPlainLines({ ...config, quantum }, longer, 1500);
    }),
    60,
  );
  const copies = repeat.mock.calls.filter(([index], call) => repeat.mock.results[call].value > index);
  expect(copies.length).toBeGreaterThan(2000);
  repeat.mockRestore();
});

test('and as positions gain digits and the lines outgrow their buffer', () => {
  const pages = Array.from({ length: 10_050 }, (_, index) => (index >> 4) ** 2 % 41);
  expectPlainLines({ tlbEntries: 4, frames: 12 }, [loads(...pages)], 4000);
});

test('numbers of any size are written as the language writes them', () => {
  const lines = new LineBuffer();
  check(
    fc.property(fc.bigInt(0n, 2n ** 64n - 1n), fc.bigInt(0n, 64n), (bits, shift) => {
      const address = bits >> shift;
      const count = Number(address >> 11n);
      lines.hex(lowHalf(address), highHalf(address));
      lines.comma();
      lines.decimal(count);
      lines.comma();
      lines.decimal(count, true);
      expect(textOf(lines)).toBe(`${address.toString(16)},${count},${count.toLocaleString('en')}`);
    }),
    1000,
  );
});
