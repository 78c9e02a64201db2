import { basename } from 'node:path';
import type { ReactElement } from 'react';
import type { Process } from '../../machine/kernel/process.js';
import { grouped, hex } from '../../text/numbers.js';
import { printable } from '../../text/printable.js';
import { type Line, spread } from '../drawing/line.js';
import { inside, Pane } from '../drawing/pane.js';
import { bold, faint, good, plain, strong, switching } from '../drawing/theme.js';
import type { PaneProps } from './props.js';

/** The running process, the ready queue in its order, and those that have exited. */
export function ProcessPane({ screen, ...frame }: PaneProps): ReactElement {
  const { machine, history, events } = screen.session;
  const { scheduler, processes } = machine.kernel;
  const { running, readyQueue, sliceUsed } = scheduler;
  const { width, height } = inside(frame);
  const hasSwitched = events[0]?.type === 'SwitchEvent';

  const row = (process: Process): Line => {
    const name = `${process.pid} ${printable(basename(history.traces.readers[process.pid - 1].input.name))}`;
    if (process.counts.exited) return spread([[`  ${name}`, faint]], [['exited', faint]], width);
    if (process !== running) return spread([`  ${name}`], [['ready', faint]], width);
    return spread([[`▶ ${name}`, hasSwitched ? bold(switching) : strong]], [['running', good]], width);
  };
  const ordered = [
    ...(running ? [running] : []),
    ...readyQueue,
    ...processes.filter(({ counts }) => counts.exited),
  ];
  const { first, end, note } = screen.scrolls.process.window(height - 1, ordered.length);

  const { quantum } = machine.config;
  const slice = readyQueue.length > 0 ? `slice ${grouped(sliceUsed)}/${grouped(quantum)}` : 'runs alone';
  const root = `${machine.paging.arch.rootRegister} ${hex(machine.mmu.root)}`;
  const cpu: Line = running
    ? spread([[root, hasSwitched ? bold(switching) : plain]], [[slice, faint]], width)
    : [['the CPU is idle', faint]];
  return <Pane title="Process" note={note} lines={[...ordered.slice(first, end).map(row), cpu]} {...frame} />;
}
