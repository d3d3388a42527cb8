import type { Reader } from "../building/index.js";
import type { Snapshot } from "../store/index.js";
import type { Hub } from "./Hub.js";

/** One thing to tell. Subscribers with the same query and rights share the answer for one `key`. */
export interface Notification {
  key: string;
  /** Undefined if it is gone by now. */
  load(reader: Reader): Promise<object | undefined>;
}

/** One subscription's place at the hub. */
export class Subscriber {
  private hasNews = false;
  private wake: (() => void) | undefined;
  private failure: unknown;
  private hasEnded = false;
  private readonly leave: () => void;

  /** `open` throws once the subscriber's rights have lapsed. */
  constructor(
    readonly hub: Hub,
    private readonly open: (snapshot: Snapshot) => Reader,
    check: (snapshot: Snapshot) => void,
  ) {
    let version = -1;
    this.leave = hub.join((snapshot) => {
      try {
        if (snapshot.version !== version) check(snapshot);
        version = snapshot.version;
      } catch (error) {
        this.end(error);
      }
      this.hasNews = true;
      this.wake?.();
    });
  }

  /** With the newest pointers, and rights that were checked just now. */
  reader(): Reader {
    return this.open(this.hub.snapshot);
  }

  /** With an error, the subscriber is told why. */
  end(failure?: unknown): void {
    if (!this.hasEnded) this.failure = failure;
    this.hasEnded = true;
    this.leave();
    this.wake?.();
  }

  /** False once it has ended. */
  goesOn(): boolean {
    if (this.failure) throw this.failure;
    return !this.hasEnded;
  }

  /** Waits until something may have changed. */
  async nextRound(): Promise<boolean> {
    if (!this.hasNews && !this.hasEnded)
      await new Promise<void>((resolve) => {
        this.wake = resolve;
      });
    this.hasNews = false;
    return this.goesOn();
  }
}
