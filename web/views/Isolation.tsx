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

const PLACED = graphql("fragment Placed on Element { id name ifcClass container { id name ifcClass } }");
const ISOLATION = graphql(
  `query Isolation($id: ID!, $options: IsolationOptions, $after: String) {
  element(id: $id) {
    isolation(options: $options) {
      close { ...Placed }
      enclosed { totalCount }
      openPorts { totalCount }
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
      close { id links { medium ...Link } }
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
    const groups = [
      ["affected", isolation?.affected?.nodes],
      ["enclosed", isolation?.enclosed.nodes],
      ["close", isolation?.close],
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
          <Empty>The file connects it to nothing.</Empty>
        )
      }
    </Loaded>
  );
}

const Placed = ({ label, elements }: { label: string; elements: readonly (Named & { container: Named | null })[] }) => (
  <Table
    label={label}
    rows={elements}
    columns={[
      {
        title: "Element",
        cell: (element) => (
          <>
            <EntityLink entity={element} />
            <small>{classLabel(element.ifcClass)}</small>
          </>
        ),
      },
      { title: "Where", cell: ({ container }) => <EntityLink entity={container} /> },
    ]}
  />
);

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
                {isolation.openPorts.totalCount > 0 && (
                  <p className="note warning">
                    What is shut in has {counted(isolation.openPorts.totalCount, "port")} that the file leaves
                    unconnected. The model cannot vouch for those: check on site.
                  </p>
                )}
                {size > MAX_DRAWN ? <TooLarge size={counted(size, "element")} /> : <IsolationSchematic asked={asked} />}
              </>
            )
          }
        </QueryPanel>
        {isolation && (
          <div className="stack">
            <Panel title={`Close ${count(isolation.close.length)}`}>
              {isolation.close.length ? (
                <Placed label="To close" elements={isolation.close} />
              ) : (
                <Empty>The file shows nothing that can be closed around it.</Empty>
              )}
              <p className="note">
                {counted(isolation.enclosed.totalCount, "element is", "elements are")} shut in, itself included.
              </p>
            </Panel>
            <Panel title="Loses service">
              {!isolation.affected ? (
                <Empty>No source of supply is known, so this cannot be told.</Empty>
              ) : !isolation.affected.totalCount ? (
                <Empty>No other equipment loses its supply.</Empty>
              ) : (
                <>
                  <Placed label="Loses service" elements={isolation.affected.nodes} />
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
