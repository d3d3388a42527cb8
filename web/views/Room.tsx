import { type ReactNode, useEffect, useRef } from "react";
import { Link } from "wouter";
import { elementsHref, entityHref, projectOf } from "../address";
import { graphql, NAMED } from "../api/graphql";
import { useQuery } from "../api/useQuery";
import { groupsOf } from "../groupsOf";
import { focusIfLost } from "../parts/focusIfLost";
import { EntityLink, EntityLinks, type Named } from "../parts/links";
import { Empty, Loaded, Panel, QueryPanel } from "../parts/Panel";
import { classLabel, counted, nameOf } from "../words";

const ROOM = graphql(
  `query Room($id: ID!) {
  entity(id: $id) {
    __typename ...Named
    ... on Location {
      footprintArea
      all: elements { totalCount }
      assets: elements(filter: { asset: { maintainable: true }, distinct: true }, orderBy: [{ field: NAME }], first: 60) { totalCount nodes { ...Named } }
      served: elements(filter: { classes: ["IfcFlowTerminal", "IfcEnergyConversionDevice"], distinct: true }, first: 200) { totalCount nodes { id ifcClass } }
    }
  }
}`,
  [NAMED],
);
const SUPPLIES = graphql(
  `query Supplies($ids: [ID!], $sources: [String!], $plant: [String!]) {
  elements(filter: { ids: $ids }) {
    nodes {
      ...Named systems { name }
      trace(direction: UPSTREAM, options: { stopAt: { classes: $sources } }) {
        steps(filter: { classes: $plant }, first: 4) { nodes { certain element { ...Named } } }
      }
    }
  }
}`,
  [NAMED],
);

const SOURCES = [
  "IfcBoiler",
  "IfcChiller",
  "IfcCoolingTower",
  "IfcUnitaryEquipment",
  "IfcHeatExchanger",
  "IfcTank",
  "IfcElectricDistributionBoard",
  "IfcTransformer",
];
const PLANT = [...SOURCES, "IfcPump", "IfcFan"];
const MAX_TRACED = 24;

function Supplies({ served, total }: { served: readonly { id: string; ifcClass: string }[]; total: number }) {
  // The first of each class, then the second, so that fifty lights do not hide one radiator.
  const turns = groupsOf(served, ({ ifcClass }) => ifcClass).flatMap(([, group]) =>
    group.map(({ id }, turn) => ({ id, turn })),
  );
  const ids = turns
    .sort((a, b) => a.turn - b.turn)
    .slice(0, MAX_TRACED)
    .map(({ id }) => id);
  return (
    <QueryPanel title="What serves it" query={useQuery(SUPPLIES, { ids, sources: SOURCES, plant: PLANT })}>
      {({ elements }) => {
        const fed = elements.nodes.map((element) => ({ element, steps: element.trace?.steps.nodes ?? [] }));
        return !fed.length ? (
          <Empty>It has no outlet, light, radiator or coil in any model.</Empty>
        ) : (
          <ul className="lines">
            {groupsOf(fed, ({ element, steps }) =>
              [element.ifcClass, ...steps.map((step) => step.element.id).sort()].join(),
            ).map(([key, group]) => {
              const [{ element, steps }] = group;
              return (
                <li key={key}>
                  <strong>{classLabel(element.ifcClass)}</strong>
                  <Link
                    href={`${entityHref(element.id, "trace")}&direction=UPSTREAM`}
                    aria-label={`Trace what feeds ${nameOf(element)}`}
                  >
                    Trace
                  </Link>
                  <small>
                    {[...new Set(group.flatMap((each) => each.element.systems.map(({ name }) => name)))].join(", ")}
                  </small>
                  {steps.length ? (
                    <EntityLinks entities={steps.map((step) => step.element)} />
                  ) : (
                    <small>No plant is known to feed it.</small>
                  )}
                  {group.some((each) => each.steps.some(({ certain }) => !certain)) && (
                    <span className="badge warning">Inferred</span>
                  )}
                </li>
              );
            })}
            {total > ids.length && (
              <li className="muted">
                From {ids.length} of its {total} outlets and units.
              </li>
            )}
          </ul>
        );
      }}
    </QueryPanel>
  );
}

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
              <Supplies served={room.served.nodes} total={room.served.totalCount} />
            </>
          )
        }
      </Loaded>
    </div>
  );
}
