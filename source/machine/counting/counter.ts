import { FETCH, kindOf } from '../../trace/access.js';
import { MISS_CAUSES } from '../events/events.js';
import { CROSSING, FAULT, type Lookup, type Observer, WALK } from '../events/observer.js';
import type { Mapping } from '../hardware/mapping.js';
import type { PhysicalMemory } from '../hardware/memory.js';
import type { EvictReason, Tlb } from '../hardware/tlb.js';
import type { TlbShape } from '../hardware/tlb-shapes.js';
import type { Switch } from '../kernel/scheduler.js';
import type { Store } from '../state/store.js';
import { COLD, Departures, FLUSHED, PAGED_OUT, REPLACED } from './departures.js';

export interface ProcessCounts {
  accesses: number;
  lookups: number;
  misses: number;
  faults: number;
}

export const zeroProcessCounts = (): ProcessCounts => ({ accesses: 0, lookups: 0, misses: 0, faults: 0 });

export interface Counts {
  switches: number;
  instructions: number;
  /** Further lookups, for fetches that cross a boundary. */
  fetchCrossings: number;
  walks: number;
  faults: number;
  pageOuts: number;
  writeBacks: number;
  /** Of the first level. The misses are in the order of MISS_CAUSES. */
  flushedEntries: number;
  missesByCause: number[];
  /** By the TLB's index. */
  tlbMisses: number[];
  tlbEvictions: number[];
  /** By index, for those that have run. */
  processes: ProcessCounts[];
}

/** Counts what happens, and names the cause of each miss. */
export class Counter implements Observer {
  readonly wants = 0;
  readonly counts: Counts;
  /** Of the last miss, as a place in MISS_CAUSES. */
  missCause = COLD;
  /** For each TLB of the first level. */
  readonly leftTlb: readonly Departures[];
  readonly leftMemory: Departures;

  constructor(
    store: Store,
    private readonly lookup: Lookup,
    memory: PhysicalMemory,
    entryBytes: number,
    shapes: readonly TlbShape[],
  ) {
    this.counts = store.record({
      switches: 0,
      instructions: 0,
      fetchCrossings: 0,
      walks: 0,
      faults: 0,
      pageOuts: 0,
      writeBacks: 0,
      flushedEntries: 0,
      missesByCause: MISS_CAUSES.map(() => 0),
      tlbMisses: shapes.map(() => 0),
      tlbEvictions: shapes.map(() => 0),
      processes: [],
    });
    const departures = (): Departures => new Departures(store, memory, entryBytes);
    this.leftTlb = shapes.filter(({ level }) => level === 1).map(departures);
    this.leftMemory = departures();
  }

  switched({ to }: Switch): void {
    this.counts.switches++;
    if (to === this.counts.processes.length) this.counts.processes.push(zeroProcessCounts());
  }

  lookedUp({ process, info, happened }: Lookup): void {
    this.counts.processes[process].lookups++;
    if (kindOf(info) !== FETCH) return;
    if (happened & CROSSING) this.counts.fetchCrossings++;
    else this.counts.instructions++;
  }

  /** The lookup under way missed in `first`, and in `second` too if it walked. */
  missed(first: Tlb, second: Tlb | undefined, page: Mapping): void {
    const { counts } = this;
    const { process, happened } = this.lookup;
    this.missCause = this.causeOfMiss(first, page);
    counts.missesByCause[this.missCause]++;
    counts.processes[process].misses++;
    counts.tlbMisses[first.index]++;
    if ((happened & WALK) === 0) return;
    counts.walks++;
    if (second) counts.tlbMisses[second.index]++;
  }

  evicted({ index, shape }: Tlb, _slot: number, page: Mapping, reason: EvictReason): void {
    if (reason === 'replacement') this.counts.tlbEvictions[index]++;
    if (shape.level !== 1) return;
    const cause = reason === 'replacement' ? REPLACED : reason === 'page-out' ? PAGED_OUT : FLUSHED;
    if (cause === FLUSHED) this.counts.flushedEntries++;
    this.leftTlb[index].record(page, this.lookup.position, cause);
  }

  pagedOut(victim: Mapping, isDirty: boolean): void {
    this.counts.pageOuts++;
    if (isDirty) this.counts.writeBacks++;
    this.leftMemory.record(victim, this.lookup.position, PAGED_OUT);
  }

  faulted(_page: Mapping): void {
    this.counts.faults++;
    this.counts.processes[this.lookup.process].faults++;
  }

  ran(process: number, _words: Int32Array, from: number, to: number): void {
    this.counts.processes[process].accesses += to - from;
  }

  /** When the page that has just missed in this TLB left it, or left memory if it faulted; 0 if it never did. */
  leftAt({ index }: Tlb, page: Mapping): number {
    return (this.lookup.happened & FAULT ? this.leftMemory : this.leftTlb[index]).positionOf(page);
  }

  private causeOfMiss({ index, shape }: Tlb, page: Mapping): number {
    if (this.lookup.happened & FAULT) return this.leftMemory.causeOf(page);
    // With no TLB nothing ever leaves, and a repeated miss counts as replaced: it is for want of room.
    if (shape.entries === 0) return REPLACED;
    return this.leftTlb[index].causeOf(page);
  }
}
