/** Sums the seconds spent on each kind of work. */
export class Stopwatch<Kind extends string> {
  private readonly now: () => number;
  private readonly started: number;
  private readonly totals = new Map<Kind, number>();

  /** `now` is a clock in milliseconds. */
  constructor(now = (): number => performance.now()) {
    this.now = now;
    this.started = now();
  }

  time<T>(kind: Kind, work: () => T): T {
    const start = this.now();
    try {
      return work();
    } finally {
      this.totals.set(kind, this.seconds(kind) + (this.now() - start) / 1000);
    }
  }

  seconds(kind: Kind): number {
    return this.totals.get(kind) ?? 0;
  }

  get elapsed(): number {
    return (this.now() - this.started) / 1000;
  }
}
