import { wasmStarter } from '../../wasm.js';
import type { Process } from '../kernel/process.js';
import type { Store } from '../state/store.js';
import { Arena } from './arena.js';
import { type Described, Directory } from './directory.js';
import { CLOCK, COUNTS, MACHINE, PROCESS, PROCESSES, TLB, WORDS } from './layout.js';
import binary from './run.wat';

interface Exports {
  readonly memory: WebAssembly.Memory;
  run(process: number, index: number, end: number): number;
  runTurns(processesEnd: number, quantum: number, index: number, end: number): number;
  flush(index: number): void;
}

/** Told of a miss that is wanted, by its index in the window. */
type MissListener = (index: number, happened: number, frame: number) => void;

const start = wasmStarter<Exports>(binary);

/**
 * Runs run.wat for one machine. The machine's arrays move into the module's memory, so that both work on the one
 * state. The few numbers that the machine keeps in records are lent before a call, and taken back after it.
 */
export class Engine {
  /** Up to where the arrays begin. It is replaced when they move. */
  memory = new Int32Array(0);
  private clock = new Float64Array(0);

  /** Undefined where WebAssembly cannot start. */
  static start(store: Store, parts: Described, lookedUp: MissListener): Engine | undefined {
    const directory = new Directory(parts);
    const { policies } = directory;
    const wasm = start({
      plain: {
        open: (id: number, from: number, count: number) => engine?.open(id, from, count),
        added: (id: number, slot: number, time: number) => policies[id].added(slot, time),
        used: (id: number, slot: number, time: number) => policies[id].used(slot, time),
        removed: (id: number, slot: number) => policies[id].removed(slot),
        victim: (id: number, set: number, time: number) => policies[id].victim(set, time),
        lookedUp,
      },
    });
    const engine: Engine | undefined = wasm ? new Engine(wasm, store, parts, directory) : undefined;
    return engine;
  }

  private constructor(
    readonly wasm: Exports,
    store: Store,
    private readonly parts: Described,
    private readonly directory: Directory,
  ) {
    const onMove = (): void => {
      this.memory = new Int32Array(wasm.memory.buffer, 0, directory.end >> 2);
      this.clock = new Float64Array(wasm.memory.buffer);
      directory.writeArraysTo(this.memory);
    };
    new Arena(wasm.memory, directory.end, store.arrays, onMove).moveIn();
    directory.writeNumbersTo(this.memory);
  }

  /** Must be called after observers have come or gone, or an array has got a watcher. */
  prepare(wants: number, mayMiss: boolean): void {
    this.memory[MACHINE.wants >> 2] = wants;
    this.memory[MACHINE.mayMiss >> 2] = Number(mayMiss);
    for (let id = 0; id < this.directory.words.length; id++) this.tellReadyEnd(id);
  }

  /** Before a call in which the window's access `index` is the one after `position`. */
  lend(position: number, index: number): void {
    const { memory, clock } = this;
    const { mmu, framePool } = this.parts;
    clock[CLOCK.firstTime >> 3] = mmu.registers.time + 1 - index;
    clock[CLOCK.firstPosition >> 3] = position + 1 - index;
    memory[MACHINE.isMemoryFull >> 2] = Number(framePool !== undefined && framePool.inUse === framePool.size);
    for (let tlb = 0; tlb < mmu.tlbs.length; tlb++) {
      const at = this.directory.tlbsAt[tlb];
      const { state } = mmu.tlbs[tlb].ways;
      memory[(at + TLB.taken) >> 2] = state.taken;
      memory[(at + TLB.holes) >> 2] = state.holes;
    }
  }

  /** After a call that ran so many accesses. */
  takeBack(accesses: number): void {
    const { memory } = this;
    const { mmu, counter } = this.parts;
    const { counts } = counter;
    mmu.registers.time += accesses;
    counts.instructions += accesses - this.take(COUNTS.data);
    counts.walks += this.take(COUNTS.walks);
    counts.writeBacks += this.take(COUNTS.writeBacks);
    counts.flushedEntries += this.take(COUNTS.flushed);
    counts.switches += this.take(COUNTS.switches);
    for (let cause = 0; cause < counts.missesByCause.length; cause++)
      counts.missesByCause[cause] += this.take(COUNTS.causes + 4 * cause);
    for (let index = 0; index < mmu.tlbs.length; index++) {
      const at = this.directory.tlbsAt[index];
      const { state } = mmu.tlbs[index].ways;
      state.taken = memory[(at + TLB.taken) >> 2];
      state.holes = memory[(at + TLB.holes) >> 2];
      counts.tlbMisses[index] += this.take(at + TLB.misses);
      counts.tlbEvictions[index] += this.take(at + TLB.evictions);
    }
  }

  /** Puts a process in the module's list. */
  lendProcess(place: number, { index, root, upperRoot }: Process): void {
    const { memory } = this;
    const at = PROCESSES + place * PROCESS.size;
    memory[(at + PROCESS.space) >> 2] = index;
    memory[(at + PROCESS.root) >> 2] = root;
    memory[(at + PROCESS.upperRoot) >> 2] = upperRoot;
  }

  takeBackProcess(place: number, { index }: Process, accesses: number): void {
    const { counts } = this.parts.counter;
    const own = counts.processes[index];
    const at = PROCESSES + place * PROCESS.size;
    const faults = this.take(at + PROCESS.faults);
    own.lookups += accesses;
    own.misses += this.take(at + PROCESS.misses);
    own.faults += faults;
    counts.faults += faults;
    counts.pageOuts += faults;
  }

  private take(address: number): number {
    const count = this.memory[address >> 2];
    this.memory[address >> 2] = 0;
    return count;
  }

  private open(id: number, from: number, count: number): void {
    this.directory.words[id].open(from, from + count);
    this.tellReadyEnd(id);
  }

  private tellReadyEnd(id: number): void {
    const { words, wordsAt } = this.directory;
    this.memory[(wordsAt[id] + WORDS.readyEnd) >> 2] = words[id].readyEnd;
  }
}
