import { type AccessSource, isBatch } from '../../trace/access.js';
import type { Store } from '../state/store.js';
import { IDLE, type Scheduler, type Starved, type Stretch, type Switch } from './scheduler.js';

const NOBODY: readonly number[] = [];

/** Each trace is a process, and those that are alive take turns. One that is alone runs on. */
export class RoundRobin implements Scheduler {
  readonly firstPids: readonly number[];
  /** `turn` is the running process's place among those alive. */
  readonly state: {
    alive: number[];
    turn: number;
    running: number;
    sliceUsed: number;
    taken: number[];
  };

  constructor(
    store: Store,
    readonly sources: readonly AccessSource[],
    readonly quantum: number,
  ) {
    this.firstPids = sources.map((_, index) => index + 1);
    this.state = store.record({
      alive: [...sources.keys()],
      turn: IDLE,
      running: IDLE,
      sliceUsed: 0,
      taken: sources.map(() => 0),
    });
  }

  get running(): number {
    return this.state.running;
  }

  get waiting(): number[] {
    const { alive, turn } = this.state;
    return [...alive.slice(turn + 1), ...alive.slice(0, Math.max(turn, 0))];
  }

  get slice(): Scheduler['slice'] {
    return { used: this.state.sliceUsed, quantum: this.quantum };
  }

  next(most: number): Stretch | Switch | Starved {
    const { alive, running, sliceUsed, taken } = this.state;
    if (running === IDLE) return this.switchAway(NOBODY);
    const found = this.sources[running].batchAt(taken[running]);
    const allowed = alive.length > 1 ? Math.min(this.quantum - sliceUsed, most) : most;
    if (!isBatch(found)) {
      if (found === 'pending') return { kind: 'starved', trace: running };
      if (found === 'end') return this.switchAway([running]);
      if (allowed > 0) throw found;
    } else if (allowed > 0) {
      const from = (taken[running] - found.first) | 0;
      return { kind: 'run', words: found.words, from, to: Math.min(found.count, from + allowed) | 0 };
    }
    return this.switchAway(NOBODY);
  }

  switched({ to, exiting }: Switch): void {
    const { state } = this;
    if (exiting.length > 0) state.alive.splice(state.turn--, 1);
    state.turn = to === IDLE ? IDLE : this.nextTurn();
    state.running = to;
    state.sliceUsed = 0;
  }

  ran(accesses: number): void {
    this.state.taken[this.running] += accesses;
    this.state.sliceUsed += accesses;
  }

  traceOf(process: number): number {
    return process;
  }

  takenFrom(trace: number): number {
    return this.state.taken[trace];
  }

  private nextTurn(): number {
    const { alive, turn } = this.state;
    return turn + 1 < alive.length ? turn + 1 : 0;
  }

  /** A switch and the access after it are one step, so that access must be there first. */
  private switchAway(exiting: readonly number[]): Switch | Starved {
    const { alive, running: from, taken } = this.state;
    const to = alive[this.nextTurn()];
    if (to === from) return { kind: 'switch', from, to: IDLE, pid: 0, exiting };
    const found = this.sources[to].batchAt(taken[to]);
    if (isBatch(found) || found === 'end')
      return { kind: 'switch', from, to, pid: this.firstPids[to], exiting };
    if (found === 'pending') return { kind: 'starved', trace: to };
    throw found;
  }
}
