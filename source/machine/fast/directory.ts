import type { Struct } from '../../wasm.js';
import type { Config } from '../config.js';
import type { Counter } from '../counting/counter.js';
import type { PhysicalMemory } from '../hardware/memory.js';
import type { Mmu } from '../hardware/mmu.js';
import type { Tlb } from '../hardware/tlb.js';
import type { FramePool } from '../kernel/frames.js';
import { Fifo } from '../policies/fifo.js';
import { Lru } from '../policies/lru.js';
import type { Policy } from '../policies/policy.js';
import type { Row } from '../state/row.js';
import type { Words } from '../state/words.js';
import { FIFO, FIXED_END, LEVEL, LRU, MACHINE, MARK, OTHER, POLICY, TLB, WORDS } from './layout.js';

export interface Described {
  readonly config: Config;
  readonly memory: PhysicalMemory;
  readonly mmu: Mmu;
  readonly framePool: FramePool | undefined;
  readonly counter: Counter;
}

/** A row stands for the address of its array. */
type Value = number | Row;
/** The fields that are not fixed when a machine is built. */
type Changing =
  'wants' | 'mayMiss' | 'isMemoryFull' | 'taken' | 'holes' | 'misses' | 'evictions' | 'capacity' | 'readyEnd';

/** By the very class: one that extends it may behave otherwise. */
const kindOf = (policy: Policy): number =>
  policy.constructor === Lru ? LRU : policy.constructor === Fifo ? FIFO : OTHER;

/** Tells run.wat what a machine's parts are like and where their arrays are, in the structs of layout.ts. */
export class Directory {
  /** By their ids. */
  readonly words: Words[] = [];
  readonly policies: Policy[] = [];
  /** Where the descriptions of these are. */
  readonly wordsAt: number[] = [];
  readonly tlbsAt: readonly number[];
  /** No byte from here on is in use. */
  end = FIXED_END;
  private readonly numbers: { at: number; value: number }[] = [];
  private readonly rows: { at: number; value: Row }[] = [];

  constructor({ config, memory, mmu, framePool, counter }: Described) {
    const { paging, tlbs, fetchPath, dataPath } = mmu;
    const levelsAt = paging.levels.map(({ shift, indexBits }) =>
      this.describe(LEVEL, { shift, indexMask: 2 ** indexBits - 1 }),
    );
    this.tlbsAt = tlbs.map(() => this.allocate(TLB.size));
    for (const tlb of tlbs) this.describeTlb(tlb, counter.leftTlb[tlb.index]?.words);
    const addressOf = (tlb: Tlb | undefined): number => (tlb ? this.tlbsAt[tlb.index] : 0);

    const machine = {
      ...paging,
      flushes: Number(!config.asid),
      pageMask: ~paging.offsetMask,
      walked: paging.present | paging.tableAccessed,
      firstTlb: this.tlbsAt[0],
      tlbsEnd: this.tlbsAt[0] + tlbs.length * TLB.size,
      fetchFirst: addressOf(fetchPath[0]),
      fetchSecond: addressOf(fetchPath[1]),
      dataFirst: addressOf(dataPath[0]),
      dataSecond: addressOf(dataPath[1]),
      firstLevel: levelsAt[0],
      lastLevel: levelsAt[paging.lastDepth],
      tableSpanBits: paging.offsetBits + paging.levels[paging.lastDepth].indexBits,
      hasTwoRoots: Number(paging.hasTwoRoots),
      memoryStart: memory.start,
      lines: this.describeWords(memory.lines),
      words: this.describeWords(memory.words),
      wordsPerCell: counter.leftMemory.wordsPerCell,
      leftMemory: this.describeWords(counter.leftMemory.words),
      frameMappings: framePool ? this.describeWords(framePool.mappings.words) : 0,
      framePolicy: framePool ? this.describePolicy(framePool.policy) : 0,
    };
    const areQueues = this.policies.every((policy) => kindOf(policy) !== OTHER);
    const marksMayWait = Number(areQueues && tlbs.every(({ shape }) => shape.entries > 0));
    this.describe(MACHINE, { ...machine, marksMayWait }, 0);
  }

  writeNumbersTo(memory: Int32Array): void {
    for (const { at, value } of this.numbers) memory[at >> 2] = value;
  }

  /** Must be called whenever the arrays have moved. */
  writeArraysTo(memory: Int32Array): void {
    for (const { at, value } of this.rows) memory[at >> 2] = value.array.byteOffset;
    for (let id = 0; id < this.words.length; id++)
      memory[(this.wordsAt[id] + WORDS.capacity) >> 2] = this.words[id].array.length;
  }

  private describeTlb(tlb: Tlb, departures: Words | undefined): void {
    const { shape, sets, tags, ways, policy } = tlb;
    // Its links would otherwise grow when a slot is first filled.
    if (policy instanceof Fifo) policy.makeRoom(shape.entries);
    const values = {
      ...{ entries: shape.entries, sets, ways: shape.ways, filledAt: tlb.filledAt, usedAt: tlb.usedAt },
      ...{ bucketShift: tags.bucketShift, firstIn: tags.firstIn, next: tags.next, bucketAt: tags.bucketAt },
      ...{ takenSlots: ways.takenSlots, takenInSet: ways.takenInSet },
      ...{ firstHole: ways.firstHole, nextHole: ways.nextHole },
      mappings: this.describeWords(tlb.mappings.words),
      policy: this.describePolicy(policy),
      departures: departures ? this.describeWords(departures) : 0,
      marks: shape.level === 1 ? this.allocate(MARK.size * (shape.entries + 1)) : 0,
    };
    this.describe(TLB, values, this.tlbsAt[tlb.index]);
  }

  private describePolicy(policy: Policy): number {
    const id = this.policies.push(policy) - 1;
    const { links, sets, ways } = policy instanceof Fifo ? policy : { links: 0, sets: 0, ways: 0 };
    return this.describe(POLICY, { id, kind: kindOf(policy), links, sets, ways });
  }

  private describeWords(words: Words): number {
    const id = this.words.push(words) - 1;
    this.wordsAt[id] = this.describe(WORDS, { id, array: words });
    return this.wordsAt[id];
  }

  private describe<Field extends string>(
    { size, ...offsets }: Struct<Field>,
    values: Readonly<Record<Exclude<NoInfer<Field>, 'size' | Changing>, Value>>,
    at = this.allocate(size),
  ): number {
    for (const [field, offset] of Object.entries<number>(offsets)) {
      const value: Value | undefined = values[field as keyof typeof values];
      if (typeof value === 'number') this.numbers.push({ at: at + offset, value });
      else if (value) this.rows.push({ at: at + offset, value });
    }
    return at;
  }

  private allocate(bytes: number): number {
    this.end += bytes;
    return this.end - bytes;
  }
}
