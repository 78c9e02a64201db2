/** Accesses a second. */
const SPEEDS = [1, 2, 5, 10, 20, 100, 1000, 10_000, 100_000, 1_000_000];
const MAX_FRAMES_PER_SECOND = 20;

/** Asks for steps at a steady pace. */
export class Autoplay {
  private level = SPEEDS.indexOf(5);
  private timer: NodeJS.Timeout | undefined;

  constructor(private readonly onTick: (steps: number) => void) {}

  get isOn(): boolean {
    return this.timer !== undefined;
  }

  get speed(): number {
    return SPEEDS[this.level];
  }

  start(): void {
    this.stop();
    const frames = Math.min(this.speed, MAX_FRAMES_PER_SECOND);
    this.timer = setInterval(() => this.onTick(this.speed / frames), 1000 / frames);
  }

  stop(): void {
    clearInterval(this.timer);
    this.timer = undefined;
  }

  changeSpeed(levels: number): void {
    this.level = Math.max(0, Math.min(this.level + levels, SPEEDS.length - 1));
    if (this.isOn) this.start();
  }
}
