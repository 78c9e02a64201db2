import type { RunError } from '../errors.js';
import { type Config, pagingOf } from '../machine/config.js';
import { Machine } from '../machine/machine.js';
import type { Statistics } from '../machine/statistics.js';
import { summarize } from '../machine/summarize.js';
import type { ReadOptions } from '../trace/line-reader.js';
import { forgetSkippedBefore } from '../trace/skipped-lines.js';
import { TraceSet } from '../trace/trace-set.js';

export type InputOptions = Omit<ReadOptions, 'addressWidths'>;

/** Opens traces for these machines to run. */
export function openTraces(
  paths: readonly string[],
  machines: readonly Pick<Config, 'arch'>[],
  options: InputOptions,
): Promise<TraceSet> {
  const archNames = new Set(machines.map(({ arch }) => arch));
  const addressWidths = [...archNames].map((name) => pagingOf(name).addressBits);
  return TraceSet.open(paths, { ...options, addressWidths });
}

/** A machine that is fed straight from its traces, and so only goes forwards. */
export class StreamedRun {
  readonly machine: Machine;
  error: RunError | undefined;

  constructor(
    config: Config,
    readonly traces: TraceSet,
  ) {
    this.machine = new Machine(config, traces.readers);
  }

  get isOver(): boolean {
    return this.machine.finished || this.error !== undefined;
  }

  get statistics(): Statistics {
    return summarize(this.machine, this.traces.facts, this.error !== undefined);
  }

  /** Takes up to `steps` more steps. If the input runs out first, it reads some more and returns. */
  async advance(steps = Number.POSITIVE_INFINITY): Promise<void> {
    const halt = this.machine.run(this.machine.steps + steps);
    if (halt.reason === 'failed') this.error = halt.error;
    if (halt.reason !== 'starved') return;
    const reader = this.traces.readers[halt.pid - 1];
    forgetSkippedBefore(reader.lines.skipped, reader.lines.accesses.total);
    await reader.advance();
  }
}
