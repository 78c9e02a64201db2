import { emptyMapping, type Mapping } from '../../machine/hardware/mapping.js';
import { Mmu } from '../../machine/hardware/mmu.js';
import { Tlb } from '../../machine/hardware/tlb.js';
import { Kernel } from '../../machine/kernel/kernel.js';
import type { Process } from '../../machine/kernel/process.js';
import type { Parts } from '../../machine/parts.js';
import type { Policy, Shape } from '../../machine/policies/policy.js';

/* The parts of a machine as they are often got wrong. */

/** For TLBs that outlast their pages: a hit on such an entry gives the old frame, and is no use of any page. */
export class StaleHitMmu extends Mmu {
  protected override use(write: number, time: number): void {
    const { paging, memory } = this;
    const { entry, frame } = this.mapping;
    const bits = memory.read(entry);
    const frameNow = paging.frameIn(bits, memory.readHighHalf(entry, paging.entryBytes));
    if ((bits & paging.present) !== 0 && frameNow === frame) super.use(write, time);
  }
}

export class UnflushedTlb extends Tlb {
  private readonly untagged = emptyMapping();

  override find(page: Mapping): number {
    return super.find(this.withoutTag(page));
  }

  override fill(mapping: Mapping, time: number): number {
    return super.fill(this.withoutTag(mapping), time);
  }

  override flush(): void {}
  override dropSpaces(): void {}

  private withoutTag({ pageLow, pageHigh, entry, frame }: Mapping): Mapping {
    const { untagged } = this;
    untagged.pageLow = pageLow;
    untagged.pageHigh = pageHigh;
    untagged.entry = entry;
    untagged.frame = frame;
    return untagged;
  }
}

/** At a page-out it drops the entries that lead to the victim's frame, whatever their tags and pages. */
export const droppingByFrame = (Base: typeof Tlb): typeof Tlb =>
  class extends Base {
    override invalidate({ frame }: Mapping): void {
      for (const slot of this.slots())
        if (this.mappings.frame(slot) === frame) super.invalidate(this.mappings.read(slot));
    }
  };

export class OneTableKernel extends Kernel {
  override loadRegisters(process: Process | undefined): void {
    if (process) {
      process.root = this.processes[0].root;
      process.upperRoot ||= this.processes.find(({ upperRoot }) => upperRoot !== 0)?.upperRoot ?? 0;
    }
    super.loadRegisters(process);
  }

  protected override exit(): void {}
}

export class NarrowMmu extends Mmu {
  override translate(low: number, _high: number, info: number): void {
    super.translate(low, 0, info);
  }
}

/** FIFO as a pointer that goes round each set. That is right only while the set was filled from the pointer on. */
export class RoundPointer implements Policy {
  private readonly pointers: Int32Array;

  constructor(private readonly shape: Shape) {
    this.pointers = new Int32Array(shape.sets);
  }

  added(): void {}
  used(): void {}
  removed(): void {}

  victim(set: number): number {
    const way = this.pointers[set];
    this.pointers[set] = (way + 1) % this.shape.ways;
    return set * this.shape.ways + way;
  }
}

export class UninvalidatedTlb extends Tlb {
  override invalidate(): void {}
}

export class SilentHitMmu extends Mmu {
  protected override use(write: number, time: number): void {
    const { paging, memory, mapping } = this;
    if (!this.foundIn) super.use(write, time);
    else if (write)
      memory.write(mapping.entry, (memory.read(mapping.entry) | paging.dirtySet) & ~paging.dirtyClear);
  }
}

export function dirtyOnlyOnFault(): Partial<Parts> {
  let hasFaulted = false;
  return {
    Kernel: class extends Kernel {
      override fault(low: number, high: number, missingDepth: number): void {
        super.fault(low, high, missingDepth);
        hasFaulted = true;
      }
    },
    Mmu: class extends Mmu {
      protected override use(write: number, time: number): void {
        super.use(hasFaulted ? write : 0, time);
        hasFaulted = false;
      }
    },
  };
}
