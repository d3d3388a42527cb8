import { useState } from "react";
import { Button } from "react-aria-components";
import { useMayWrite } from "../api/change";
import { Problem } from "../parts/Panel";
import { useAction } from "./useAction";

interface Props {
  children: string;
  /** What it acts on, for one who does not see its row. */
  about?: string;
  /** Asked first, where the page offers no way back. */
  question?: string;
  done: string;
  work(): Promise<unknown>;
}

export function ActionButton({ children, about, question, done, work }: Props) {
  const { isBusy, problem, run } = useAction();
  const [asks, setAsks] = useState(false);
  async function press() {
    setAsks(Boolean(question) && !asks);
    if (!question || asks) await run(work, done);
  }
  return (
    useMayWrite() && (
      <>
        <Button
          className={`button small ${asks ? "primary" : ""}`}
          data-busy={isBusy || undefined}
          onPress={press}
          onBlur={() => setAsks(false)}
        >
          {asks ? question : children}
          {about && <span className="unseen"> {about}</span>}
        </Button>
        <Problem text={problem} />
      </>
    )
  );
}
