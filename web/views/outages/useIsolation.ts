import type { ResultOf } from "gql.tada";
import { useMemo } from "react";
import { idsIn, useAddress } from "../../address";
import { COPIES, graphql, NAMED } from "../../api/graphql";
import { useQuery } from "../../api/useQuery";
import { COLOURS, idsOf, type Marks, NO_MARKS } from "../../building/marks";
import { nameOf } from "../../words";
import { DOUBT, marking, marksOfOutage, OUTAGE, PLACED, type Placed } from "./outage";

const ISOLATION = graphql(
  `query Isolation($of: [ID!]!, $options: IsolationOptions, $after: String) {
  elements(filter: { ids: $of }, first: 1000) { nodes { ...Placed } }
  isolation(of: $of, options: $options) {
    steps { action circuits element { ...Placed } }
    doubts { ...Doubt }
    enclosed(first: 1000) { totalCount nodes { id sameAs { id } } }
    affected(first: 0) { totalCount }
    affectedLocations(first: 1000) { totalCount nodes { ...Named ...Copies } }
    outage { ...Losses }
  }
}`,
  [PLACED, NAMED, COPIES, DOUBT, OUTAGE],
);

export type Isolation = NonNullable<ResultOf<typeof ISOLATION>["isolation"]>;
export type Step = Isolation["steps"][number];

/** The element's name follows it, so "at" keeps a circuit's number apart from an asset's. */
export function actionLabel({ action, circuits }: Step): string {
  if (action === "SHUT") return "Shut";
  if (!circuits.length) return "Switch off";
  return `Switch off ${circuits.length > 1 ? "circuits" : "circuit"} ${circuits.join(" and ")} at`;
}

/** A corridor that a dry pipe runs through loses nothing, so it is kept apart from the rooms that do. */
export function onlyCrossed<Place extends Parameters<typeof idsOf>[0]>(
  reached: readonly Place[],
  losing: readonly Place[],
) {
  const loses = new Set(losing.flatMap(idsOf));
  return reached.filter(({ id }) => !loses.has(id));
}

function marksOf(elements: readonly Placed[], { steps, enclosed, outage }: Isolation): Marks {
  const stepMark = (step: Step, number: number) => ({
    colour: COLOURS.act,
    pin: String(number),
    note: `${number}. ${actionLabel(step)} ${nameOf(step.element)}`,
  });
  return marksOfOutage({
    outage,
    coloured: marking(enclosed.nodes, { colour: COLOURS.enclosed, note: "Isolated" }),
    pinned: [
      ...steps.map((step, index) => [step.element, stepMark(step, index + 1)] as const),
      ...elements.map((element) => [element, { colour: COLOURS.focus, pin: "", note: nameOf(element) }] as const),
    ],
    legend: [
      { colour: COLOURS.focus, label: "To work on" },
      { colour: COLOURS.act, label: "To shut or switch off" },
      { colour: COLOURS.enclosed, label: "Isolated" },
    ],
    isCut: enclosed.totalCount > enclosed.nodes.length,
  });
}

/** For work on an element, and on those that the address adds to it. */
export function useIsolation(id: string) {
  const { address } = useAddress();
  const asked = { of: [id, ...idsIn(address.with)], options: { media: address.medium ? [address.medium] : undefined } };
  const query = useQuery(ISOLATION, { ...asked, after: address.after });
  const { data } = query;
  const marks = useMemo(() => (data?.isolation ? marksOf(data.elements.nodes, data.isolation) : NO_MARKS), [data]);
  return { asked, query, elements: data?.elements.nodes ?? [], isolation: data?.isolation, marks };
}
