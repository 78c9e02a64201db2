import { pagingOf } from '../machine/config.js';
import { Machine } from '../machine/machine.js';
import { summarize } from '../machine/summarize.js';
import type { Overflow } from '../trace/line-reader.js';
import { StoreCursor, type StoredTrace } from '../trace/store/stored-trace.js';
import type { TraceFacts } from '../trace/trace-set.js';
import type { Row } from './grid.js';
import { attachJob, type Job } from './jobs.js';

/** A trace that has been decoded to its end. */
export interface DecodedTrace extends TraceFacts {
  readonly stored: StoredTrace;
  /** By address width. */
  readonly overflows: ReadonlyMap<number, Overflow>;
}

export interface JobResult {
  readonly rows: readonly Row[];
  /** Why the pass ended early, if it did. */
  readonly failure: string | undefined;
}

const STEPS_PER_REPORT = 2_000_000;

/** The trace as a machine of this width has it: damaged at the first address that is too wide. */
function cursorFor({ stored, overflows }: DecodedTrace, addressBits: number): StoreCursor {
  const overflow = overflows.get(addressBits);
  return new StoreCursor(
    overflow ? { ...stored, count: overflow.index, rest: { damage: overflow.message } } : stored,
  );
}

/** `onProgress` is told of the accesses simulated since its last call. */
export async function runStoredJob(
  job: Job,
  traces: readonly DecodedTrace[],
  onProgress: (accesses: number) => void,
): Promise<JobResult> {
  const { addressBits } = pagingOf(job.machine.arch);
  const machine = new Machine(
    job.machine,
    traces.map((trace) => cursorFor(trace, addressBits)),
  );
  const makeRows = attachJob(job, machine);
  for (;;) {
    const before = machine.position;
    const halt = machine.run(before + STEPS_PER_REPORT);
    onProgress(machine.position - before);
    // Signals are handled only when the event loop turns.
    await new Promise(setImmediate);
    if (halt.reason === 'arrived') continue;
    const failure = halt.reason === 'failed' ? halt.error.message : undefined;
    return { rows: makeRows(summarize(machine, traces, failure !== undefined)), failure };
  }
}
