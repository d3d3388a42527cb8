import { useEffect, useRef } from "react";
import { AS_OF } from "../address";
import { authorization } from "./server";

const CHANGED =
  "subscription ($filter: EntityFilter!, $name: String) { seriesChanged(filter: $filter, name: $name) { id } }";
const GATHER_MS = 1000;

/** Calls back, once a second at most, when a project's series of that name get readings. */
export function useLiveReadings(project: string, name: string | undefined, onChange: () => void): void {
  const latest = useRef(onChange);
  latest.current = onChange;
  useEffect(() => {
    if (!name || AS_OF) return;
    let timer: ReturnType<typeof setTimeout> | undefined;
    function changed() {
      timer ??= setTimeout(() => {
        timer = undefined;
        latest.current();
      }, GATHER_MS);
    }
    const subscribing = import("graphql-sse").then(({ createClient }) => {
      // What came while it was not connected is not sent, so each connection counts as a change.
      const client = createClient({
        url: "graphql",
        headers: authorization,
        retryAttempts: Infinity,
        on: { connected: changed },
      });
      return client.subscribe(
        { query: CHANGED, variables: { filter: { project }, name } },
        { next: changed, error: changed, complete() {} },
      );
    });
    return () => {
      clearTimeout(timer);
      void subscribing.then((stop) => stop());
    };
  }, [project, name]);
}
