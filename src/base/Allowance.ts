/** Lets work run side by side as far as its weights fit. Work that is heavier than all there is runs alone. */
export class Allowance {
  private used = 0;
  private readonly waiting: { weight: number; start(): void }[] = [];

  constructor(private readonly capacity: number) {}

  async run<Result>(weight: number, work: () => Promise<Result>): Promise<Result> {
    if (!this.waiting.length && this.fits(weight)) this.used += weight;
    else await new Promise<void>((start) => this.waiting.push({ weight, start }));
    try {
      return await work();
    } finally {
      this.used -= weight;
      for (let next = this.waiting[0]; next && this.fits(next.weight); next = this.waiting[0]) {
        this.used += next.weight;
        this.waiting.shift()?.start();
      }
    }
  }

  private fits(weight: number): boolean {
    return this.used === 0 || this.used + weight <= this.capacity;
  }
}
