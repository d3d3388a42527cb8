import type { ResultOf } from "gql.tada";
import { useMemo } from "react";
import { useAddress } from "../../address";
import { COPIES, graphql, NAMED } from "../../api/graphql";
import { useQuery } from "../../api/useQuery";
import {
  COLOURS,
  type Copied,
  idsOf,
  type Mark,
  type Marks,
  marksById,
  NO_MARKS,
  ONLY_SOME,
} from "../../building/marks";
import { EDIT } from "../../edit/edits";
import { nameOf } from "../../words";

const PLACED = graphql(
  "fragment Placed on Element { ...Named tag box { min } sameAs { id } storey { id name } space { ...Named parent { id } } container { ...Named } }",
  [NAMED],
);
const ISOLATION = graphql(
  `query Isolation($id: ID!, $options: IsolationOptions, $inLine: [String!], $after: String) {
  element(id: $id) {
    ...Placed
    isolation(options: $options) {
      complete
      steps { action circuits element { ...Placed } }
      doubts { code message entities(first: 12) { totalCount nodes { ...Named predefinedType edits { ...Edit } ... on Port { owner { ...Named } } } } }
      enclosed(first: 1000) { totalCount nodes { id sameAs { id } } }
      affectedLocations(first: 1000) { totalCount nodes { ...Named ...Copies kind parent { id } } }
      cutOff: affected(filter: { not: { classes: $inLine } }, first: 1000) { totalCount nodes { space { id } container { id } } }
      shutIn: enclosed(filter: { not: { or: [{ classes: $inLine }, { classes: ["IfcPump"] }] } }, first: 1000) {
        totalCount nodes { space { id } container { id } }
      }
      everyAffected: affected(first: 1000) { totalCount nodes { id sameAs { id } } }
      affected(filter: { not: { classes: ["IfcFlowSegment", "IfcFlowFitting"] } }, first: 25, after: $after) {
        totalCount pageInfo { hasNextPage endCursor } nodes { ...Placed }
      }
    }
  }
}`,
  [PLACED, NAMED, COPIES, EDIT],
);

/** These pass a service on, and give it to no room. */
const IN_LINE = ["IfcFlowSegment", "IfcFlowFitting", "IfcValve", "IfcDamper", "IfcFlowTreatmentDevice"];

export type Isolated = NonNullable<ResultOf<typeof ISOLATION>["element"]>;
export type Isolation = NonNullable<Isolated["isolation"]>;
export type Step = Isolation["steps"][number];
export type Placed = Step["element"];

export function actionLabel({ action, circuits }: Step): string {
  if (action === "SHUT") return "Shut";
  return circuits.length ? `Switch off circuit ${circuits.join(" and ")}` : "Switch off";
}

/** The one whose plan draws it. */
export const storeyOf = ({ space, storey }: Placed): string | undefined => (space?.parent ?? storey)?.id;

/** A corridor that a dry pipe runs through loses nothing, so it is kept apart from the rooms that do. */
export function placesOf({ affectedLocations: { nodes }, cutOff, shutIn }: Isolation) {
  const lists = cutOff ? [cutOff, shutIn] : [shutIn];
  const served = new Set(lists.flatMap((list) => list.nodes.map(({ space, container }) => (space ?? container)?.id)));
  const isWhole = lists.every((list) => list.totalCount === list.nodes.length);
  const loses = (place: Copied) => !isWhole || idsOf(place).some((id) => served.has(id));
  return { losing: nodes.filter(loses), crossed: nodes.filter((place) => !loses(place)) };
}

function marksOf(element: Isolated, isolation: Isolation): Marks {
  const { steps, enclosed, everyAffected, affectedLocations } = isolation;
  const all = (things: readonly Copied[], mark: Mark) => things.map((thing) => [thing, mark] as const);
  const lost = [...placesOf(isolation).losing, ...(everyAffected?.nodes ?? [])];
  const shapeless = [element, ...steps.map((step) => step.element)].filter(({ box, sameAs }) => !box && !sameAs.length);
  const isCut = [enclosed, everyAffected, affectedLocations].some(
    (list) => list && list.totalCount > list.nodes.length,
  );
  return {
    byId: marksById([
      ...all(lost, { colour: COLOURS.loss, note: "No service" }),
      ...all(enclosed.nodes, { colour: COLOURS.enclosed, note: "Isolated" }),
      ...steps.map(
        (step, index) =>
          [
            step.element,
            { colour: COLOURS.act, pin: String(index + 1), note: `${actionLabel(step)}: ${nameOf(step.element)}` },
          ] as const,
      ),
      [element, { colour: COLOURS.focus, pin: "", note: nameOf(element) }],
    ]),
    legend: [
      { colour: COLOURS.focus, label: "To work on" },
      { colour: COLOURS.act, label: "To shut or switch off" },
      { colour: COLOURS.enclosed, label: "Isolated" },
      { colour: COLOURS.loss, label: "Loses service" },
    ],
    remark: [
      isCut && ONLY_SOME,
      shapeless.length && `With no shape, and so not drawn: ${shapeless.map(nameOf).join("; ")}.`,
    ]
      .filter(Boolean)
      .join(" "),
  };
}

export function useIsolation(id: string) {
  const { address } = useAddress();
  const asked = { id, options: { media: address.medium ? [address.medium] : undefined } };
  const query = useQuery(ISOLATION, { ...asked, inLine: IN_LINE, after: address.after });
  const element = query.data?.element;
  const marks = useMemo(() => (element?.isolation ? marksOf(element, element.isolation) : NO_MARKS), [element]);
  return { asked, query, element, isolation: element?.isolation, marks };
}
