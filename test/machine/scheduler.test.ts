import { expect, test } from 'vitest';
import { eventsOf, loads, machineOf } from '../support/machines.js';

const switches = (settings, ...lengths) =>
  eventsOf(
    machineOf(
      settings,
      lengths.map((length) => loads(...Array(length).fill(1))),
    ),
  )
    .filter(({ type }) => type === 'SwitchEvent')
    .map(({ position, from, to, reason }) => `${position}: ${from}>${to} ${reason}`);

test('a process that is alone runs on, and makes two switches', () => {
  expect(switches({ quantum: 2 }, 5)).toEqual(['1: null>1 start', '5: 1>null exit']);
});

test('a trace that ends with its quantum exits in the same switch', () => {
  expect(switches({ quantum: 2 }, 3, 2, 5)).toEqual([
    '1: null>1 start',
    '3: 1>2 quantum',
    '5: 2>3 exit',
    '7: 3>1 quantum',
    '8: 1>3 exit',
    '10: 3>null exit',
  ]);
});

test("with ASIDs only an exit removes entries, and only the process's own", () => {
  const events = eventsOf(machineOf({ asid: true, quantum: 1 }, [loads(1, 2), loads(1, 1, 1)]));
  expect(
    events
      .filter(({ type }) => type === 'TlbEvictEvent')
      .map(({ position, pid, reason }) => [position, pid, reason]),
  ).toEqual([
    [4, 1, 'exit'],
    [4, 1, 'exit'],
    [5, 2, 'exit'],
  ]);
});
