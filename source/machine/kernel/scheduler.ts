import type { Process } from './process.js';

export interface SchedulerState {
  /** The running process's place among those alive, or -1 while the CPU is idle. */
  readonly turn: number;
  readonly sliceUsed: number;
}

/** Round robin: the processes that are alive take turns, in the order of their PIDs. */
export class Scheduler {
  running: Process | undefined;
  /** Accesses since the last switch. */
  sliceUsed = 0;
  private alive: Process[];
  private turn = -1;

  constructor(
    private readonly processes: readonly Process[],
    private readonly quantum: number,
  ) {
    this.alive = [...processes];
  }

  /** How many more accesses may run before a switch is due. A process that is alone runs on. */
  get sliceLeft(): number {
    return this.alive.length > 1 ? this.quantum - this.sliceUsed : Number.POSITIVE_INFINITY;
  }

  /** The head of the ready queue. */
  get next(): Process | undefined {
    const next = this.alive[this.nextTurn];
    return next === this.running ? undefined : next;
  }

  get readyQueue(): Process[] {
    return [...this.alive.slice(this.turn + 1), ...this.alive.slice(0, Math.max(this.turn, 0))];
  }

  /** Gives the CPU to the head of the queue. The running process goes to its tail, unless it has exited. */
  rotate(): void {
    if (this.running?.counts.exited) this.alive.splice(this.turn--, 1);
    this.takeTurn(this.alive.length === 0 ? -1 : this.nextTurn);
    this.sliceUsed = 0;
  }

  save(): SchedulerState {
    return { turn: this.turn, sliceUsed: this.sliceUsed };
  }

  restore({ turn, sliceUsed }: SchedulerState): void {
    this.alive = this.processes.filter(({ counts }) => !counts.exited);
    this.takeTurn(turn);
    this.sliceUsed = sliceUsed;
  }

  private get nextTurn(): number {
    return this.turn + 1 < this.alive.length ? this.turn + 1 : 0;
  }

  private takeTurn(turn: number): void {
    this.turn = turn;
    this.running = turn < 0 ? undefined : this.alive[turn];
  }
}
