import { type ReactNode, useEffect, useRef } from "react";
import { Link } from "wouter";
import { elementsHref, hrefOf, projectOf } from "../address";
import { graphql, NAMED } from "../api/graphql";
import { useQuery } from "../api/useQuery";
import { groupsOf } from "../groupsOf";
import { focusIfLost } from "../parts/focusIfLost";
import { EntityLink, EntityLinks, type Named } from "../parts/links";
import { Empty, Loaded, Panel, QueryPanel } from "../parts/Panel";
import { classLabel, counted, mediumLabel, nameOf } from "../words";
import { OffBadge } from "./outages/columns";

const ROOM = graphql(
  `query Room($id: ID!) {
  entity(id: $id) {
    __typename ...Named
    ... on Location {
      footprintArea
      all: elements { totalCount }
      assets: elements(filter: { asset: { maintainable: true }, distinct: true }, orderBy: [{ field: NAME }], first: 60) { totalCount nodes { ...Named } }
    }
  }
}`,
  [NAMED],
);
const SUPPLIES = graphql(
  "query Supplies($id: ID!) { entity(id: $id) { ... on Location { servedBy { medium elements { ...Named off } } } } }",
  [NAMED],
);

const Supplies = ({ id }: { id: string }) => (
  <QueryPanel title="What serves it" query={useQuery(SUPPLIES, { id })}>
    {({ entity }) =>
      entity && "servedBy" in entity && entity.servedBy.length ? (
        <ul className="lines">
          {entity.servedBy.map(({ medium, elements }) => (
            <li key={medium}>
              <strong>{medium ? mediumLabel(medium) : "A service with no name"}</strong>
              {!elements.length && <small>No plant or board is known to feed it.</small>}
              <ul className="inline">
                {elements.map((element) => (
                  <li key={element.id}>
                    <EntityLink entity={element} /> <OffBadge element={element} />
                  </li>
                ))}
              </ul>
            </li>
          ))}
          <li>
            <Link href={hrefOf({ view: "outages", project: projectOf(id), rooms: id })}>
              Find the cause of a complaint
            </Link>
          </li>
        </ul>
      ) : (
        <Empty>Nothing in it is known to be connected to a service.</Empty>
      )
    }
  </QueryPanel>
);

const Contents = ({ assets }: { assets: readonly Named[] }) => (
  <ul className="lines contents">
    {groupsOf(assets, ({ ifcClass }) => ifcClass).map(([ifcClass, group]) => (
      <li key={ifcClass}>
        <small>{classLabel(ifcClass)}</small>
        <EntityLinks entities={group} />
      </li>
    ))}
  </ul>
);

/** What is in a room, and what serves it. */
export function Room({ id, back }: { id: string; back: ReactNode }) {
  const query = useQuery(ROOM, { id });
  const [top, isLoaded] = [useRef<HTMLDivElement>(null), Boolean(query.data)];
  // It takes the place of the list that it was chosen from.
  useEffect(() => {
    if (isLoaded) focusIfLost(top.current?.querySelector<HTMLElement>(".panel"));
  }, [isLoaded]);
  return (
    <div className="stack" ref={top}>
      <Loaded query={query}>
        {({ entity: room }) =>
          room?.__typename !== "Location" ? (
            <Empty>There is no such room. {back}</Empty>
          ) : (
            <>
              <Panel title={nameOf(room)} actions={back}>
                {room.assets.totalCount ? (
                  <Contents assets={room.assets.nodes} />
                ) : (
                  <Empty>No asset is known to be in it.</Empty>
                )}
                <p className="note links">
                  {room.footprintArea !== null && <span>{room.footprintArea.toFixed(1)} m²</span>}
                  <Link href={elementsHref(projectOf(id), { location: id })}>
                    All {counted(room.all.totalCount, "element")}
                  </Link>
                  <EntityLink entity={room}>The room's page</EntityLink>
                </p>
              </Panel>
              <Supplies id={id} />
            </>
          )
        }
      </Loaded>
    </div>
  );
}
