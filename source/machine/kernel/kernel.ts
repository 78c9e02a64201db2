import type { Paging } from '../arch/paging.js';
import type { Mapping } from '../hardware/mapping.js';
import type { PhysicalMemory } from '../hardware/memory.js';
import type { Mmu, Traps } from '../hardware/mmu.js';
import type { Store } from '../state/store.js';
import type { Frames } from './frames.js';
import type { Process } from './process.js';
import { IDLE, type Scheduler, type Switch } from './scheduler.js';
import { TableAllocator } from './tables.js';

export interface KernelWitness {
  /** Called before the switch changes anything. */
  switched(change: Switch): void;
  pagedOut(victim: Mapping, isDirty: boolean): void;
  faulted(mapping: Mapping, missingDepth: number, tablesAdded: number): void;
}

/** Owns the page tables: it makes a root for each process, maps pages on demand, and frees them on exit. */
export class Kernel implements Traps {
  protected readonly paging: Paging;
  private readonly tables: TableAllocator;
  private readonly state: { processes: Process[] };

  constructor(
    store: Store,
    protected readonly memory: PhysicalMemory,
    protected readonly mmu: Mmu,
    readonly frames: Frames,
    readonly scheduler: Scheduler,
    private readonly hasAsids: boolean,
    private readonly witness: KernelWitness,
  ) {
    this.paging = mmu.paging;
    this.tables = new TableAllocator(store, mmu.paging);
    this.state = store.record({ processes: [] });
    for (const pid of scheduler.firstPids) this.spawn(pid);
    mmu.traps = this;
  }

  get processes(): readonly Process[] {
    return this.state.processes;
  }

  get running(): Process | undefined {
    const { running } = this.scheduler;
    return running === IDLE ? undefined : this.state.processes[running];
  }

  /** The fault handler: adds a table for every level below the missing entry, and gives the page a frame. */
  fault(low: number, high: number, missingDepth: number): void {
    const { memory, paging, tables, frames } = this;
    const { mapping, registers } = this.mmu;
    const process = this.processes[registers.space];
    const tablesBefore = process.tables;
    const root = paging.isUpperHalf(high) ? process.upperRoot : process.root;

    // What can fail comes first, so that a fault is handled whole or not at all.
    tables.ensure(root === 0 ? 0 : missingDepth + 1, paging.lastDepth);
    const victim = frames.victim(registers.time);
    if (victim) this.pageOut(victim);

    let table = root === 0 ? this.addUpperRoot(process) : root;
    for (let depth = 0; depth < paging.lastDepth; depth++) {
      const entry = paging.entryAddress(table, depth, low, high);
      if (depth >= missingDepth) memory.write(entry, paging.tableEntry(tables.newTable(process, depth + 1)));
      table = paging.tableIn(memory.read(entry));
    }
    mapping.entry = paging.entryAddress(table, paging.lastDepth, low, high);
    frames.take(mapping, registers.time);
    const { entry, frame } = mapping;
    memory.writeEntry(entry, paging.entryBytes, paging.pageEntryLow(frame), paging.pageEntryHigh(frame));
    this.witness.faulted(mapping, missingDepth, process.tables - tablesBefore);
  }

  used(frame: number, time: number): void {
    this.frames.used(frame, time);
  }

  /** Hands the CPU over. Untagged TLB entries would give the next process the last one's frames. */
  switchProcess(change: Switch): void {
    if (change.to === this.processes.length) this.spawn(change.pid);
    this.witness.switched(change);
    for (const tlb of this.mmu.tlbs) {
      if (!this.hasAsids) tlb.flush();
      else if (change.exiting.length > 0) tlb.dropSpaces(new Set(change.exiting));
    }
    for (const index of change.exiting) this.exit(this.processes[index]);
    this.scheduler.switched(change);
    this.loadRegisters(change.to === IDLE ? undefined : this.processes[change.to]);
  }

  /** A TLB that kept the page would go on leading to a frame that is now another page's. */
  private pageOut(victim: Mapping): void {
    const { memory, paging } = this;
    this.witness.pagedOut(victim, paging.isDirty(memory.read(victim.entry)));
    memory.writeEntry(victim.entry, paging.entryBytes, 0, 0);
    for (const tlb of this.mmu.tlbs) tlb.invalidate(victim);
    this.frames.free(victim.frame);
  }

  private spawn(pid: number): void {
    const index = this.processes.length;
    const process = { index, pid, root: 0, upperRoot: 0, tables: 0, tableBytes: 0, exited: false };
    this.tables.ensure(0, 0);
    process.root = this.tables.newTable(process, 0);
    this.state.processes.push(process);
  }

  private addUpperRoot(process: Process): number {
    process.upperRoot = this.tables.newTable(process, 0);
    this.loadRegisters(process);
    return process.upperRoot;
  }

  loadRegisters(process: Process | undefined): void {
    const { registers } = this.mmu;
    registers.root = process?.root ?? 0;
    registers.upperRoot = process?.upperRoot ?? 0;
    registers.space = process?.index ?? 0;
  }

  protected exit(process: Process): void {
    for (const root of [process.root, process.upperRoot]) if (root !== 0) this.release(root, 0);
    process.exited = true;
  }

  private release(table: number, depth: number): void {
    const { memory, paging } = this;
    const { entryBytes } = paging;
    for (const entry of memory.usedEntries(table, paging.levels[depth].tableBytes, entryBytes)) {
      if (depth < paging.lastDepth) this.release(paging.tableIn(memory.read(entry)), depth + 1);
      else this.frames.free(paging.frameIn(memory.read(entry), memory.readHighHalf(entry, entryBytes)));
      memory.writeEntry(entry, entryBytes, 0, 0);
    }
  }
}
