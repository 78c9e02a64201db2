import type { AccessSource } from '../../trace/access.js';
import type { Config } from '../config.js';
import type { PhysicalMemory } from '../hardware/memory.js';
import type { Mmu } from '../hardware/mmu.js';
import { Allocator } from './allocator.js';
import { Process } from './process.js';
import { Scheduler } from './scheduler.js';

/** Owns the page tables: it makes a root for each process, maps pages on demand, and frees them on exit. */
export class Kernel {
  readonly allocator: Allocator;
  readonly processes: readonly Process[];
  readonly scheduler: Scheduler;

  constructor(
    private readonly config: Config,
    private readonly memory: PhysicalMemory,
    private readonly mmu: Mmu,
    sources: readonly AccessSource[],
  ) {
    this.allocator = new Allocator(mmu.paging, memory);
    this.processes = sources.map((source, index) => {
      this.allocator.ensure(1, 0);
      return new Process(index + 1, this.allocator.newTable(), source);
    });
    this.scheduler = new Scheduler(this.processes, config.quantum);
  }

  /** The fault handler. Adds a table for every level below the missing entry, and returns the page's new frame. */
  mapPage(process: Process, low: number, high: number, missingDepth: number): number {
    const { memory, allocator } = this;
    const { paging } = this.mmu;
    const lastDepth = paging.levels.length - 1;
    allocator.ensure(lastDepth - missingDepth, 1);

    let table = process.root;
    for (let depth = 0; depth < lastDepth; depth++) {
      const entry = paging.entryAddress(table, depth, low, high);
      if (depth >= missingDepth)
        memory.writeEntry(entry, paging.entryBytes, paging.tableEntry(allocator.newTable()));
      table = this.tableAt(entry);
    }
    const frame = allocator.newFrame();
    memory.writeEntry(
      paging.entryAddress(table, lastDepth, low, high),
      paging.entryBytes,
      paging.pageEntry(frame),
    );

    process.counts.tables += lastDepth - missingDepth;
    process.counts.pageFaults++;
    return frame;
  }

  /** Hands the CPU to the next process. Untagged TLB entries would give it the last one's frames. */
  switchProcess(isExit: boolean): void {
    const leaving = this.scheduler.running;
    if (!this.config.asid) this.mmu.tlb.flush();
    if (leaving && isExit) {
      if (this.config.asid) this.mmu.tlb.drop(leaving.pid);
      this.release(leaving.root, 0);
      leaving.counts.exited = true;
    }
    this.scheduler.rotate();
    this.loadRoot();
  }

  /** Points the MMU at the running process's tables. */
  loadRoot(): void {
    this.mmu.root = this.scheduler.running?.root ?? 0;
    this.mmu.pid = this.scheduler.running?.pid ?? 0;
  }

  private release(table: number, depth: number): void {
    const { levels, tableBytes, entryBytes } = this.mmu.paging;
    for (const entry of this.memory.usedEntries(table, tableBytes, entryBytes)) {
      if (depth < levels.length - 1) this.release(this.tableAt(entry), depth + 1);
      for (let word = 0; word < entryBytes; word += 4) this.memory.write(entry + word, 0);
    }
  }

  private tableAt(entry: number): number {
    return this.mmu.paging.tableIn(this.memory.read(entry));
  }
}
