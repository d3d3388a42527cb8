import { Allowance } from "./Allowance.js";
import { InputError } from "./InputError.js";
import type { PromiseOrValue } from "./promiseOrValue.js";
import type { Limits } from "./settings.js";
import { currentSlice, isSliceOver, turnFor } from "./turns.js";

/** It ends one request, and says nothing about the work that was under way. */
export class BudgetError extends InputError {}

export type BudgetLimits = Pick<Limits, "requestSeconds" | "requestWork" | "answerBytes" | "resultObjects">;

const NO_LIMITS: BudgetLimits = {
  requestSeconds: Infinity,
  requestWork: Infinity,
  answerBytes: Infinity,
  resultObjects: Infinity,
};
const STEPS_PER_SLICE = 16_000;
const STEPS_UNLESS_TOLD = 2000;
const STATEMENTS_AT_ONCE = 6;

/** What one request may take of the server. It is charged as the request goes, and makes it give way to others. */
export class Budget {
  /** Why the request has to end, once it has to. */
  failure: BudgetError | undefined;
  answerBytes = 0;
  private work = 0;
  private objects = 0;
  private announced = 0;
  private announcedIn: number | undefined;
  private readBytes = 0;
  private limits = NO_LIMITS;
  private deadline = Infinity;
  private writesUnderWay = 0;
  private hasClientLeft = false;
  private readonly listeners = new Set<(failure: BudgetError) => void>();
  private readonly statements = new Allowance(STATEMENTS_AT_ONCE);

  /** A download streams and needs none, so limits hold only once they are set. */
  limitTo(limits: BudgetLimits): void {
    this.limits = limits;
    this.deadline = performance.now() + limits.requestSeconds * 1000;
    [this.work, this.readBytes, this.objects] = [0, 0, 0];
  }

  /** A write is never given up half way, and what it takes does not count against the answer. */
  async uninterrupted<Result>(write: () => Promise<Result>): Promise<Result> {
    this.check();
    this.writesUnderWay++;
    try {
      return await write();
    } finally {
      if (--this.writesUnderWay === 0) this.limitTo(this.limits);
      if (this.hasClientLeft) this.clientLeft();
    }
  }

  clientLeft(): void {
    this.hasClientLeft = true;
    if (!this.writesUnderWay) this.end(new BudgetError("The request was broken off."));
  }

  /** Gives a way to stop listening. */
  onFailure(listener: (failure: BudgetError) => void): () => void {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }

  private end(failure: BudgetError): void {
    if (this.failure) return;
    this.failure = failure;
    for (const listener of this.listeners) listener(failure);
  }

  /** Ends the request, unless it is writing. */
  exceed(message: string, code = "LIMIT_EXCEEDED"): void {
    if (!this.writesUnderWay) this.end(new BudgetError(message, code));
    this.check();
  }

  private check(): void {
    if (this.failure) throw this.failure;
  }

  /**
   * To be awaited before work that takes a while. A step is one entity or reading that it goes through. Many parts of a
   * request may pass here before any of them begins, so what they have announced counts as well as the clock.
   */
  pace(steps = 0): PromiseOrValue<void> {
    const pause = this.pauseIfDue(steps);
    if (pause) return pause;
    if (this.announcedIn !== currentSlice()) [this.announcedIn, this.announced] = [currentSlice(), 0];
    if (this.announced >= STEPS_PER_SLICE) return this.turn();
    this.announced += Math.max(steps, STEPS_UNLESS_TOLD);
  }

  /** For work that follows at once unless this gives a pause. */
  pauseIfDue(steps = 0): Promise<void> | undefined {
    this.check();
    const now = performance.now();
    const { requestSeconds, requestWork } = this.limits;
    this.work += steps;
    if (this.work > requestWork)
      this.exceed(
        `The request goes through more than ${requestWork} entities and readings (PLENUM_MAX_REQUEST_WORK). Send its parts one by one, or narrow them.`,
      );
    if (now > this.deadline)
      this.exceed(
        `The request took more than ${requestSeconds} seconds (PLENUM_MAX_REQUEST_SECONDS). Send its parts one by one, or narrow them.`,
        "TIMEOUT",
      );
    return isSliceOver(now) ? this.turn() : undefined;
  }

  /** Comes after the turns that this request waits for already. */
  async turn(): Promise<void> {
    await turnFor(this);
    this.check();
  }

  /** Counts what an answer holds; a query's cost cannot foresee how long the lists without pages are. */
  chargeObjects(count: number): void {
    this.objects += count;
    if (this.objects > this.limits.resultObjects)
      this.exceed(
        `The answer would hold more than ${this.limits.resultObjects} objects (PLENUM_MAX_RESULT_OBJECTS). Ask for smaller pages.`,
        "BAD_USER_INPUT",
      );
  }

  chargeAnswer(bytes: number): void {
    this.answerBytes += bytes;
    if (this.answerBytes > this.limits.answerBytes)
      this.exceed(
        `The answer would be larger than ${this.limits.answerBytes} bytes (PLENUM_MAX_ANSWER_BYTES). Ask for smaller pages, or use an export.`,
      );
  }

  /** For what is read from the store and held until the request ends. An answer shows only a part of that. */
  chargeRead(bytes: number): void {
    this.readBytes += bytes;
    if (this.readBytes > 2 * this.limits.answerBytes)
      this.exceed(
        `The request reads more than twice ${this.limits.answerBytes} bytes (PLENUM_MAX_ANSWER_BYTES). Ask for smaller pages, or use an export.`,
      );
  }

  /** A few at a time, so that one request cannot take every connection to the database. */
  async statement<Result>(send: () => Promise<Result>): Promise<Result> {
    const result = await this.statements.run(1, async () => {
      await this.pace();
      return send();
    });
    await this.pace();
    return result;
  }
}
