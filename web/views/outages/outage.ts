// What the pages about a failure and about an isolation both ask, and show on the plan.
import type { FragmentOf } from "gql.tada";
import { COPIES, graphql, NAMED } from "../../api/graphql";
import { COLOURS, type Copied, type Mark, type Marks, marksById, ONLY_SOME } from "../../building/marks";
import { EDIT } from "../../edit/edits";
import { nameOf } from "../../words";

export const PLACED = graphql(
  "fragment Placed on Element { ...Named tag off box { min } sameAs { id } storey { id name } space { ...Named parent { id } } container { ...Named } }",
  [NAMED],
);
export const DOUBT = graphql(
  `fragment Doubt on IsolationDoubt {
  code message entities(first: 12) { totalCount nodes { ...Named predefinedType edits { ...Edit } ... on Port { owner { ...Named } } } }
}`,
  [NAMED, EDIT],
);
export const OUTAGE = graphql(
  `fragment Losses on Outage {
  complete
  locations(first: 1000) { totalCount nodes { ...Named ...Copies parent { id } } }
  all: losses(first: 1000) { totalCount nodes { element { id sameAs { id } } } }
  consumers: losses(filter: { consumer: true }, first: 25, after: $after) {
    totalCount pageInfo { hasNextPage endCursor } nodes { media because { ...Named } element { ...Placed } }
  }
  chain(first: 100) { totalCount nodes { media consumersCutOff because { ...Named } element { ...Placed } } }
  remedies { element { ...Placed } restores(filter: { consumer: true }, first: 0) { totalCount } }
}`,
  [PLACED, NAMED, COPIES],
);

export type Placed = FragmentOf<typeof PLACED>;
export type Doubt = FragmentOf<typeof DOUBT>;
export type Outage = FragmentOf<typeof OUTAGE>;

/** The one whose plan draws it. */
export const storeyOf = ({ space, storey }: Placed): string | undefined => (space?.parent ?? storey)?.id;

/** The storeys on which something loses a service. */
export const storeysLosing = ({ locations }: Outage): string[] =>
  locations.nodes.flatMap(({ id, parent }) => [id, parent?.id ?? id]);

export const marking = (things: readonly Copied[], mark: Mark) => things.map((thing) => [thing, mark] as const);

interface Scene {
  outage: Outage;
  /** What lies on top of the losses, without a pin. */
  coloured?: (readonly [Copied, Mark])[];
  pinned: (readonly [Placed, Mark])[];
  legend: Marks["legend"];
  isCut?: boolean;
}

export function marksOfOutage({ outage, coloured = [], pinned, legend, isCut }: Scene): Marks {
  const { locations, all } = outage;
  const lost = [...locations.nodes, ...all.nodes.map(({ element }) => element)];
  const shapeless = pinned.map(([element]) => element).filter(({ box, sameAs }) => !box && !sameAs.length);
  return {
    byId: marksById([...marking(lost, { colour: COLOURS.loss, note: "No service" }), ...coloured, ...pinned]),
    legend: [...legend, { colour: COLOURS.loss, label: "Loses service" }],
    remark: [
      (isCut || [locations, all].some((list) => list.totalCount > list.nodes.length)) && ONLY_SOME,
      shapeless.length && `With no shape, and so not drawn: ${shapeless.map(nameOf).join("; ")}.`,
    ]
      .filter(Boolean)
      .join(" "),
  };
}
