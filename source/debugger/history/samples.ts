import type { Totals } from './totals.js';

const MAX_SAMPLES = 4096;

/** Totals at even intervals, for drawing the timeline. The interval doubles as the run grows. */
export class Samples {
  private samples: Totals[] = [];
  private interval = 1;

  /** The step count at which the next sample is due. */
  get due(): number {
    return this.samples.length * this.interval;
  }

  add(totals: Totals): void {
    this.samples.push(totals);
    if (this.samples.length <= MAX_SAMPLES) return;
    this.samples = this.samples.filter((_, index) => index % 2 === 0);
    this.interval *= 2;
  }

  /** The last sample at or before a step count. */
  before(steps: number): Totals {
    return this.samples[Math.min(Math.floor(steps / this.interval), this.samples.length - 1)];
  }
}
