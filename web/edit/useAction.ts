import { useState } from "react";
import { refreshAll } from "../api/useQuery";
import { announce } from "../parts/Announcer";

export interface Action {
  isBusy: boolean;
  problem: string | undefined;
  /** Gives whether it worked. `done` is said if so. */
  run(work: () => Promise<unknown>, done: string): Promise<boolean>;
}

/** Changes something, and then shows the page as it now is. */
export function useAction(): Action {
  const [state, setState] = useState<{ isBusy: boolean; problem?: string }>({ isBusy: false });
  async function run(work: () => Promise<unknown>, done: string) {
    if (state.isBusy) return false;
    const panel = document.activeElement?.closest<HTMLElement>(".panel");
    setState({ isBusy: true });
    const problem = await work().then(
      () => undefined,
      (error: Error) => error.message,
    );
    // Also after a refusal, which may be because someone else got there first.
    await refreshAll();
    setState({ isBusy: false, problem });
    if (!problem) announce(done);
    // The control may have gone with what it changed, and the keyboard must not fall back to the top of the page.
    setTimeout(() => document.activeElement === document.body && panel?.focus({ preventScroll: true }), 100);
    return !problem;
  }
  return { isBusy: state.isBusy, problem: state.problem, run };
}
