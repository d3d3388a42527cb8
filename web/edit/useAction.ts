import { useState } from "react";
import { refreshAll } from "../api/useQuery";
import { announce } from "../parts/Announcer";
import { focusIfLost } from "../parts/focusIfLost";

export interface Action {
  isBusy: boolean;
  problem: string | undefined;
  /** The server's code for it. */
  code: string | undefined;
  /** Gives whether it worked. `done` is said if so. */
  run(work: () => Promise<unknown>, done: string): Promise<boolean>;
}

/** Changes something, and then shows the page as it now is. */
export function useAction(): Action {
  const [state, setState] = useState<{ isBusy: boolean; failure?: Error & { code?: string } }>({ isBusy: false });
  async function run(work: () => Promise<unknown>, done: string) {
    if (state.isBusy) return false;
    const panel = document.activeElement?.closest<HTMLElement>(".panel");
    setState({ isBusy: true });
    const failure = await work().then(
      () => undefined,
      (error: Error) => error,
    );
    // Also after a refusal, which may be because someone else got there first.
    await refreshAll();
    setState({ isBusy: false, failure });
    if (!failure) announce(done);
    // The control may have gone with what it changed.
    setTimeout(() => focusIfLost(panel), 100);
    return !failure;
  }
  return { isBusy: state.isBusy, problem: state.failure?.message, code: state.failure?.code, run };
}
