import { EventBuilder } from '../../machine/events/event-builder.js';
import type { MachineEvent } from '../../machine/events/events.js';
import { ACCESS, type Lookup } from '../../machine/events/observer.js';
import { emptyMapping } from '../../machine/hardware/mapping.js';
import type { Tlb } from '../../machine/hardware/tlb.js';
import type { Machine } from '../../machine/machine.js';
import { ACCESS_WORDS, HIGH, INFO, LOW } from '../../trace/access.js';
import { HitLines, type Written } from './hit-lines.js';
import { RUN } from './layout.js';
import { LineBuffer } from './line-buffer.js';

/** Fewer are written sooner than copied. */
const FEW_HITS = 8;

/**
 * Writes a line for each event. Nearly all events are translations and evictions, so a subclass writes those
 * straight from the machine, and only the others are built and given to `describe`. A test holds both ways equal.
 */
export abstract class EventLog extends EventBuilder {
  readonly lines = new LineBuffer();
  private readonly hitLines: HitLines | undefined;
  private readonly written: Written = { start: 0, positionEnd: 0, virtualEnd: 0, physicalEnd: 0 };
  private readonly page = emptyMapping();
  private readonly ownLookup: Lookup;

  constructor(machine: Machine, describe: (event: MachineEvent) => string) {
    super(machine, (event) => {
      this.lines.wholeLine(describe(event));
      // A switch or a page-out changes what a page's line says.
      if (event.type !== 'PageFaultEvent') this.hitLines?.forget();
    });
    this.hitLines = HitLines.start(this.lines, machine.paging.offsetBits);
    this.ownLookup = { ...machine.lookup, happened: ACCESS };
  }

  override lookedUp(lookup: Lookup): void {
    this.translation(lookup, this.machine.mmu.foundIn);
  }

  hit(words: Int32Array, from: number, to: number): void {
    const before = this.machine.position - from;
    const hitLines = to - from < FEW_HITS ? undefined : this.hitLines;
    for (let first = from; first < to; first += RUN) {
      const end = Math.min(first + RUN, to);
      hitLines?.load(words, first, end);
      for (let index = first; index < end; index++) {
        if (hitLines) index = first + hitLines.repeat(index - first, end - first, before + index + 1);
        if (index === end) break;
        this.written.start = this.lines.end;
        this.writeHit(words, index * ACCESS_WORDS, before + index + 1);
        hitLines?.remember(this.ownLookup, this.written);
      }
    }
  }

  /** It must write its three numbers with the methods below. */
  protected abstract translation(lookup: Lookup, foundIn: Tlb | undefined): void;

  protected position(position: number, isGrouped: boolean): void {
    this.lines.decimal(position, isGrouped);
    this.written.positionEnd = this.lines.end;
  }

  protected virtualAddress({ low, high }: Lookup): void {
    this.lines.hex(low, high);
    this.written.virtualEnd = this.lines.end;
  }

  protected physicalAddress({ frame, low }: Lookup): void {
    const { offsetBits, offsetMask } = this.machine.paging;
    this.lines.hex((frame << offsetBits) | (low & offsetMask), frame >>> (32 - offsetBits));
    this.written.physicalEnd = this.lines.end;
  }

  private writeHit(words: Int32Array, at: number, position: number): void {
    const { ownLookup: lookup, page } = this;
    const { mmu, paging } = this.machine;
    lookup.position = position;
    lookup.pid = this.machine.lookup.pid;
    lookup.low = words[at + LOW];
    lookup.high = words[at + HIGH];
    lookup.info = words[at + INFO];
    page.space = mmu.registers.space;
    page.pageLow = paging.pageLow(lookup.low, lookup.high);
    page.pageHigh = paging.pageHigh(lookup.high);
    const [tlb] = mmu.pathOf(lookup.info);
    lookup.frame = tlb.mappings.frame(tlb.find(page));
    this.translation(lookup, tlb);
  }
}
