import { useMemo } from "react";
import { projectOf } from "../../address";
import { graphql, NAMED } from "../../api/graphql";
import { useAllPages, useQuery } from "../../api/useQuery";
import { Building } from "../../building/Building";
import { COLOURS, type Marks, marksById, NO_MARKS, ONLY_SOME } from "../../building/marks";
import { useViewpoint } from "../../building/useViewpoint";
import { nameOf } from "../../words";

const START = graphql(
  `query TraceRooms($id: ID!, $direction: TraceDirection!, $options: TraceOptions) {
  element(id: $id) {
    ...Named sameAs { id } storey { id } space { parent { id } }
    trace(direction: $direction, options: $options) { locations(first: 1000) { nodes { id parent { id } } } }
  }
}`,
  [NAMED],
);
const REACHED =
  graphql(`query TraceOnPlan($id: ID!, $direction: TraceDirection!, $options: TraceOptions, $filter: EntityFilter, $after: String) {
  element(id: $id) {
    trace(direction: $direction, options: $options) {
      steps(filter: $filter, first: 1000, after: $after) { pageInfo { hasNextPage endCursor } nodes { certain element { id sameAs { id } } } }
    }
  }
}`);

export interface Asked {
  id: string;
  direction: "DOWNSTREAM" | "UPSTREAM" | "CONNECTED";
  options: { media?: string[]; maxDepth?: number };
}

const [CERTAIN, UNCERTAIN] = [
  { colour: COLOURS.reached },
  { colour: COLOURS.loss, note: "Reached, but not for certain" },
];

export function TracePlan({ asked }: { asked: Asked }) {
  const start = useQuery(START, asked).data?.element;
  const viewpoint = useViewpoint(projectOf(asked.id), (start?.space?.parent ?? start?.storey)?.id);
  const { filter } = viewpoint;
  const reached = useAllPages(
    REACHED,
    start && filter ? { ...asked, filter } : undefined,
    (data) => data.element?.trace?.steps,
  ).data;
  const marks = useMemo((): Marks => {
    if (!start || !reached) return NO_MARKS;
    return {
      byId: marksById([
        ...reached.rows.map(({ element, certain }) => [element, certain ? CERTAIN : UNCERTAIN] as const),
        [start, { colour: COLOURS.focus, pin: "", note: nameOf(start) }],
      ]),
      legend: [
        { colour: COLOURS.focus, label: "The start" },
        { colour: CERTAIN.colour, label: "Reached" },
        ...(reached.rows.some(({ certain }) => !certain) ? [{ colour: UNCERTAIN.colour, label: UNCERTAIN.note }] : []),
      ],
      remark: reached.isWhole ? undefined : ONLY_SOME,
    };
  }, [start, reached]);
  const flagged = start?.trace?.locations.nodes.flatMap(({ id, parent }) => [id, parent?.id ?? id]);
  return start && filter && <Building title="Where it goes" viewpoint={viewpoint} marks={marks} flagged={flagged} />;
}
