// Paper has no next page to click on, so each of its lists is read to its end first.
import useSWR from "swr";
import { COPIES, graphql, NAMED } from "../../api/graphql";
import { ASK_ONCE, askAllPages, type Query } from "../../api/useQuery";
import { thingsOf } from "./Doubts";
import type { Doubt } from "./outage";
import { onlyCrossed, type useIsolation } from "./useIsolation";

const DOUBTED = graphql(
  `query Doubted($of: [ID!]!, $options: IsolationOptions, $code: IsolationDoubtCode, $after: String) {
  isolation(of: $of, options: $options) {
    doubts(code: $code) {
      message entities(first: 1000, after: $after) { pageInfo { hasNextPage endCursor } nodes { ...Named ... on Port { owner { ...Named } } } }
    }
  }
}`,
  [NAMED],
);
const SHUT_IN = graphql(
  `query ShutIn($of: [ID!]!, $options: IsolationOptions, $after: String) {
  isolation(of: $of, options: $options) {
    enclosed(filter: { not: { classes: ["IfcFlowSegment", "IfcFlowFitting"] } }, first: 1000, after: $after) {
      pageInfo { hasNextPage endCursor } nodes { ...Named }
    }
  }
}`,
  [NAMED],
);
const LOSING = graphql(
  `query Losing($of: [ID!]!, $options: IsolationOptions, $after: String) {
  isolation(of: $of, options: $options) {
    outage { locations(first: 1000, after: $after) { pageInfo { hasNextPage endCursor } nodes { ...Named ...Copies } } }
  }
}`,
  [NAMED, COPIES],
);
const REACHED = graphql(
  `query Reached($of: [ID!]!, $options: IsolationOptions, $after: String) {
  isolation(of: $of, options: $options) {
    affectedLocations(first: 1000, after: $after) { pageInfo { hasNextPage endCursor } nodes { ...Named ...Copies } }
  }
}`,
  [NAMED, COPIES],
);
const STOPPING = graphql(
  `query Stopping($of: [ID!]!, $options: IsolationOptions, $after: String) {
  isolation(of: $of, options: $options) {
    outage { chain(first: 1000, after: $after) { pageInfo { hasNextPage endCursor } nodes { element { ...Named } } } }
  }
}`,
  [NAMED],
);

type Asked = ReturnType<typeof useIsolation>["asked"];

async function listsOf(asked: Asked, doubts: readonly Doubt[]) {
  const doubtedIn = ({ code, message }: Doubt) =>
    askAllPages(
      DOUBTED,
      { ...asked, code },
      ({ isolation }) => isolation?.doubts.find((doubt) => doubt.message === message)?.entities,
    );
  const [shutIn, losing, reached, stopping, doubted] = await Promise.all([
    askAllPages(SHUT_IN, asked, ({ isolation }) => isolation?.enclosed),
    askAllPages(LOSING, asked, ({ isolation }) => isolation?.outage.locations),
    askAllPages(REACHED, asked, ({ isolation }) => isolation?.affectedLocations),
    askAllPages(STOPPING, asked, ({ isolation }) => isolation?.outage.chain),
    Promise.all(doubts.map(doubtedIn)),
  ]);
  return {
    shutIn: shutIn.rows,
    losing: losing.rows,
    crossed: onlyCrossed(reached.rows, losing.rows),
    stopping: stopping.rows.map(({ element }) => element),
    doubted: doubted.map(({ rows }) => thingsOf(rows)),
  };
}

/** `doubted` is in the order of the doubts. */
export type SheetLists = Awaited<ReturnType<typeof listsOf>>;

export function useSheetLists(asked: Asked, doubts: readonly Doubt[]): Query<SheetLists> {
  const { data, error, mutate } = useSWR(["sheet", asked, doubts], () => listsOf(asked, doubts), ASK_ONCE);
  return { text: "", variables: asked, data, error, notices: [], retry: () => void mutate() };
}
