import { useMemo } from "react";
import { useAddress } from "../address";
import { graphql } from "../api/graphql";
import { useQuery } from "../api/useQuery";
import type { Role } from "../diagram/drawing";
import { LINK, Schematic, TooLarge } from "../diagram/Schematic";
import { EntityLink, EntityLinks, type Named } from "../parts/links";
import { MediumChoice } from "../parts/MediumChoice";
import { Empty, Loaded, Panel, QueryPanel } from "../parts/Panel";
import { Pager, Table } from "../parts/Table";
import { classLabel, count, counted } from "../words";

const PLACED = graphql(
  "fragment Placed on Element { id name ifcClass space { id name ifcClass } container { id name ifcClass } }",
);
const ISOLATION = graphql(
  `query Isolation($id: ID!, $options: IsolationOptions, $after: String) {
  element(id: $id) {
    isolation(options: $options) {
      steps { action circuits element { ...Placed } }
      doubts { code message entities(first: 5) { totalCount nodes { id name ifcClass } } }
      enclosed { totalCount }
      affectedLocations(first: 30) { totalCount nodes { id name ifcClass } }
      everyAffected: affected { totalCount }
      affected(filter: { not: { classes: ["IfcFlowSegment", "IfcFlowFitting"] } }, first: 25, after: $after) {
        totalCount pageInfo { hasNextPage endCursor } nodes { ...Placed }
      }
    }
  }
}`,
  [PLACED],
);
const LINKS = graphql(
  `query IsolationLinks($id: ID!, $options: IsolationOptions) {
  element(id: $id) {
    isolation(options: $options) {
      steps { action element { id links { medium ...Link } } }
      enclosed(first: 500) { nodes { id links { medium ...Link } } }
      affected(first: 500) { nodes { id links { medium ...Link } } }
    }
  }
}`,
  [LINK],
);

const MAX_DRAWN = 500;

type Asked = { id: string; options: { media?: string[] } };

function IsolationSchematic({ asked }: { asked: Asked }) {
  const query = useQuery(LINKS, asked);
  const [isolation, { id }, [medium] = []] = [query.data?.element?.isolation, asked, asked.options.media];
  const drawn = useMemo(() => {
    const stepsTo = (action: string) =>
      isolation?.steps.filter((step) => step.action === action).map(({ element }) => element);
    const groups = [
      ["affected", isolation?.affected?.nodes],
      ["enclosed", isolation?.enclosed.nodes],
      ["shut", stepsTo("SHUT")],
      ["switchOff", stepsTo("SWITCH_OFF")],
    ] as const;
    const roles = new Map<string, Role>(
      groups.flatMap(([role, elements]) => elements?.map((element) => [element.id, role] as const) ?? []),
    );
    const links = groups.flatMap(([, elements]) => elements?.flatMap((element) => element.links) ?? []);
    return {
      roles: roles.set(id, "focus"),
      links: links.filter((link) => !medium || (link.medium ?? medium) === medium),
    };
  }, [isolation, id, medium]);
  return (
    <Loaded query={query}>
      {() =>
        drawn.links.length ? (
          <Schematic {...drawn} label="Schematic of the isolation" />
        ) : (
          <Empty>It is not known to be connected to anything.</Empty>
        )
      }
    </Loaded>
  );
}

type PlacedElement = Named & { space: Named | null; container: Named | null };

const PLACED_COLUMNS = [
  {
    title: "Element",
    cell: (element: PlacedElement) => (
      <>
        <EntityLink entity={element} />
        <small>{classLabel(element.ifcClass)}</small>
      </>
    ),
  },
  { title: "Where", cell: ({ space, container }: PlacedElement) => <EntityLink entity={space ?? container} /> },
];

type Step = PlacedElement & { action: string; circuits: readonly string[] };

function actionLabel({ action, circuits }: Step): string {
  if (action === "SHUT") return "Shut";
  return circuits.length ? `Switch off circuit ${circuits.join(" and ")}` : "Switch off";
}

export function Isolation({ id }: { id: string }) {
  const { address } = useAddress();
  const asked = { id, options: { media: address.medium ? [address.medium] : undefined } };
  const query = useQuery(ISOLATION, { ...asked, after: address.after });
  const isolation = query.data?.element?.isolation;
  const size = (isolation?.enclosed.totalCount ?? 0) + (isolation?.everyAffected?.totalCount ?? 0);
  return (
    <>
      <div className="toolbar">
        <MediumChoice id={id} />
      </div>
      <div className="columns wide-first">
        <QueryPanel title="Schematic" query={query}>
          {() =>
            isolation && (
              <>
                {isolation.doubts.map(({ code, message, entities }) => (
                  <div className="note warning" key={code + message}>
                    {message} <EntityLinks entities={entities.nodes} />
                    {entities.totalCount > entities.nodes.length && ` ${count(entities.totalCount)} in all.`}
                  </div>
                ))}
                {size > MAX_DRAWN ? <TooLarge size={counted(size, "element")} /> : <IsolationSchematic asked={asked} />}
              </>
            )
          }
        </QueryPanel>
        {isolation && (
          <div className="stack">
            <Panel title={counted(isolation.steps.length, "step")}>
              {isolation.steps.length ? (
                <Table<Step>
                  label="Steps"
                  rows={isolation.steps.map(({ element, ...step }) => ({ ...element, ...step }))}
                  columns={[{ title: "Do", cell: actionLabel }, ...PLACED_COLUMNS]}
                />
              ) : (
                <Empty>Nothing is known that can be shut or switched off around it.</Empty>
              )}
              <p className="note">
                {counted(isolation.enclosed.totalCount, "element is", "elements are")} isolated, itself included.
              </p>
            </Panel>
            <Panel title="Loses service">
              {!isolation.affected ? (
                <Empty>No source of supply is known, so this cannot be told.</Empty>
              ) : !isolation.affected.totalCount ? (
                <Empty>
                  {isolation.doubts.length
                    ? "None is known, but see the doubts beside the schematic."
                    : "No other equipment loses its supply."}
                </Empty>
              ) : (
                <>
                  <Table label="Loses service" rows={isolation.affected.nodes} columns={PLACED_COLUMNS} />
                  <Pager page={isolation.affected} />
                </>
              )}
            </Panel>
            <Panel title={counted(isolation.affectedLocations.totalCount, "place affected", "places affected")}>
              <div className="note">
                <EntityLinks entities={isolation.affectedLocations.nodes} />
              </div>
            </Panel>
          </div>
        )}
      </div>
    </>
  );
}
