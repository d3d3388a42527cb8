import { useEffect, useRef } from "react";
import { graphql } from "../api/graphql";
import { refreshAll, useQuery } from "../api/useQuery";

const SETTLING = graphql("query Settling($project: ID!) { project(id: $project) { settling { progress failure } } }");
const POLL_MS = 1000;

/** Says that answers may still change, and asks for them again once they have. */
export function Settling({ project }: { project: string }) {
  const query = useQuery(SETTLING, { project });
  const settling = query.data?.project?.settling;
  const isSettling = Boolean(settling);
  const retry = useRef(query.retry);
  retry.current = query.retry;
  useEffect(() => {
    if (!isSettling) return;
    const timer = setInterval(() => retry.current(), POLL_MS);
    return () => {
      clearInterval(timer);
      void refreshAll();
    };
  }, [isSettling]);
  return (
    settling && (
      <p className="settling warning" role="status">
        {settling.failure
          ? `Rooms, links and requirements could not be worked out, and will be tried again: ${settling.failure}`
          : `Working out rooms, links and requirements (${Math.round(settling.progress * 100)}%). Answers may still change.`}
      </p>
    )
  );
}
