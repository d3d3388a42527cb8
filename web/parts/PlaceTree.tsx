import { useState } from "react";
import { Button, Disclosure, DisclosurePanel } from "react-aria-components";
import { Link } from "wouter";
import { useAddress } from "../address";
import { graphql } from "../api/graphql";
import { useQuery } from "../api/useQuery";
import { byName, nameOf } from "../words";
import type { Named } from "./links";
import { Empty, Loaded, QueryPanel } from "./Panel";

const PLACE = graphql(
  "fragment Place on Location { id name ifcClass longName kind elevation children(first: 0) { totalCount } }",
);
const ROOTS = graphql("query Places($project: ID!) { project(id: $project) { roots { ...Place } } }", [PLACE]);
const CHILDREN = graphql(
  `query PlacesWithin($id: ID!, $after: String) {
  entity(id: $id) { __typename ... on Location { children(first: 100, after: $after) { pageInfo { hasNextPage endCursor } nodes { ...Place } } } }
}`,
  [PLACE],
);
const SYSTEMS = graphql(`query Systems($project: ID!, $after: String) {
  systems(filter: { project: $project }, orderBy: [{ field: NAME }], first: 30, after: $after) { pageInfo { hasNextPage endCursor } nodes { id name ifcClass } }
}`);

interface Place extends Named {
  longName: string | null;
  kind: string;
  elevation: number | null;
  children: { totalCount: number };
}

/** Storeys from the top down, as in a section. */
const inTreeOrder = (places: readonly Place[]) =>
  places.toSorted((a, b) => (b.elevation ?? 0) - (a.elevation ?? 0) || byName(a.name ?? "", b.name ?? ""));

function FilterLink({ parameter, entity, detail }: { parameter: string; entity: Named; detail?: string | null }) {
  const { address, hrefWith } = useAddress();
  const chosen = address[parameter] === entity.id;
  return (
    <Link
      href={hrefWith({ [parameter]: chosen ? null : entity.id })}
      aria-current={chosen || undefined}
      title={nameOf(entity)}
    >
      {nameOf(entity)} {detail && !nameOf(entity).includes(detail) && <small>{detail}</small>}
    </Link>
  );
}

function Branch({ place, alone }: { place: Place; alone: boolean }) {
  const [open, setOpen] = useState(alone && place.kind !== "STOREY");
  const link = <FilterLink parameter="location" entity={place} detail={place.longName} />;
  if (!place.children.totalCount)
    return (
      <li>
        <div className="row leaf">{link}</div>
      </li>
    );
  return (
    <li>
      <Disclosure isExpanded={open} onExpandedChange={setOpen}>
        <div className="row">
          <Button slot="trigger" className="twist" aria-label={`What is in ${nameOf(place)}`} />
          {link}
        </div>
        <DisclosurePanel>{open && <Children id={place.id} />}</DisclosurePanel>
      </Disclosure>
    </li>
  );
}

const Branches = ({ places }: { places: readonly Place[] }) => (
  <ul className="tree">
    {inTreeOrder(places).map((place) => (
      <Branch key={place.id} place={place} alone={places.length === 1} />
    ))}
  </ul>
);

function More({ children }: { children: React.ReactNode }) {
  const [shown, setShown] = useState(false);
  return shown ? (
    children
  ) : (
    <Button className="more" onPress={() => setShown(true)}>
      Show more
    </Button>
  );
}

function Children({ id, after }: { id: string; after?: string | null }) {
  return (
    <Loaded query={useQuery(CHILDREN, { id, after })}>
      {({ entity }) =>
        entity?.__typename === "Location" && (
          <>
            <Branches places={entity.children.nodes} />
            {entity.children.pageInfo.hasNextPage && (
              <More>
                <Children id={id} after={entity.children.pageInfo.endCursor} />
              </More>
            )}
          </>
        )
      }
    </Loaded>
  );
}

export const PlaceTree = ({ project }: { project: string }) => (
  <QueryPanel title="Places" query={useQuery(ROOTS, { project })}>
    {(data) =>
      data.project?.roots.length ? <Branches places={data.project.roots} /> : <Empty>The files name no places.</Empty>
    }
  </QueryPanel>
);

export function SystemList({ project, after }: { project: string; after?: string | null }) {
  const query = useQuery(SYSTEMS, { project, after });
  const list = ({ systems: { nodes, pageInfo } }: NonNullable<typeof query.data>) =>
    !nodes.length ? (
      <Empty>The files name no systems.</Empty>
    ) : (
      <>
        <ul className="tree">
          {nodes.map((system) => (
            <li key={system.id} className="row">
              <FilterLink parameter="system" entity={system} />
            </li>
          ))}
        </ul>
        {pageInfo.hasNextPage && (
          <More>
            <SystemList project={project} after={pageInfo.endCursor} />
          </More>
        )}
      </>
    );
  return after ? (
    <Loaded query={query}>{list}</Loaded>
  ) : (
    <QueryPanel title="Systems" query={query}>
      {list}
    </QueryPanel>
  );
}
