import { useMemo } from "react";
import { projectOf } from "../../address";
import { COPIES, graphql, NAMED } from "../../api/graphql";
import { useQuery } from "../../api/useQuery";
import { Building } from "../../building/Building";
import { COLOURS, type Marks, marksById, NO_MARKS } from "../../building/marks";
import { useViewpoint } from "../../building/useViewpoint";
import { nameOf } from "../../words";

const WHERE = graphql(
  `query Where($id: ID!) {
  entity(id: $id) {
    __typename ...Named ...Copies
    ... on Element { box { min } storey { id } space { ...Copies parent { id } } }
    ... on Location { kind parent { id } }
  }
}`,
  [NAMED, COPIES],
);

/** An element or a room on its storey's plan. */
export function Where({ id }: { id: string }) {
  const entity = useQuery(WHERE, { id }).data?.entity;
  const element = entity?.__typename === "Element" ? entity : undefined;
  const place = entity?.__typename === "Location" ? entity : undefined;
  const storey = element
    ? (element.space?.parent ?? element.storey)?.id
    : place?.kind === "STOREY"
      ? id
      : place?.kind === "SPACE"
        ? place.parent?.id
        : undefined;
  const viewpoint = useViewpoint(projectOf(id), storey);
  const marks = useMemo((): Marks => {
    if (!entity) return NO_MARKS;
    const mark = { colour: COLOURS.focus };
    const room = element?.space ? [[element.space, { colour: COLOURS.around }] as const] : [];
    const remark = element && !element.box ? "It has no shape of its own, so only its room can be shown." : undefined;
    return {
      byId: marksById([...room, [entity, element ? { ...mark, pin: "", note: nameOf(entity) } : mark]]),
      legend: [],
      remark,
    };
  }, [entity, element]);
  return (
    storey &&
    viewpoint.filter && <Building title="Where it is" viewpoint={viewpoint} marks={marks} flagged={[storey]} />
  );
}
