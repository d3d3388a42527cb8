import { useMemo } from "react";
import { useAddress } from "../../address";
import { graphql, NAMED } from "../../api/graphql";
import { useQuery } from "../../api/useQuery";
import type { Role } from "../../diagram/drawing";
import { LINK, MAX_LINKS, Schematic, TooLarge } from "../../diagram/Schematic";
import { Choices } from "../../parts/Choices";
import { EntityLink } from "../../parts/links";
import { MediumChoice } from "../../parts/MediumChoice";
import { Empty, Loaded, QueryPanel } from "../../parts/Panel";
import { Pager, Table } from "../../parts/Table";
import { classLabel, codeLabel, counted } from "../../words";
import { type Asked, TracePlan } from "./TracePlan";

const STEPS = graphql(
  `query Trace($id: ID!, $direction: TraceDirection!, $options: TraceOptions, $after: String) {
  element(id: $id) {
    trace(direction: $direction, options: $options) {
      links { totalCount }
      openPorts { totalCount }
      steps(first: 50, after: $after) {
        totalCount pageInfo { hasNextPage endCursor }
        nodes { depth certain element { ...Named space { ...Named } container { ...Named } } }
      }
    }
  }
}`,
  [NAMED],
);
const LINKS = graphql(
  `query TraceLinks($id: ID!, $direction: TraceDirection!, $options: TraceOptions) {
  element(id: $id) { trace(direction: $direction, options: $options) { links(first: 1000) { nodes { ...Link } } } }
}`,
  [LINK],
);

const DIRECTIONS = ["DOWNSTREAM", "UPSTREAM", "CONNECTED"] as const;

function TraceSchematic({ asked }: { asked: Asked }) {
  const roles = useMemo(() => new Map<string, Role>([[asked.id, "focus"]]), [asked.id]);
  return (
    <Loaded query={useQuery(LINKS, asked)}>
      {({ element }) =>
        element?.trace && <Schematic links={element.trace.links.nodes} roles={roles} label="Schematic of the trace" />
      }
    </Loaded>
  );
}

export function Trace({ id }: { id: string }) {
  const { address, hrefWith } = useAddress();
  const direction = DIRECTIONS.find((known) => known === address.direction) ?? "DOWNSTREAM";
  const asked: Asked = {
    id,
    direction,
    options: { media: address.medium ? [address.medium] : undefined, maxDepth: Number(address.depth) || undefined },
  };
  const query = useQuery(STEPS, { ...asked, after: address.after });
  const trace = query.data?.element?.trace;
  return (
    <>
      <div className="toolbar">
        <Choices
          label="Direction"
          look="segments"
          choices={DIRECTIONS.map((each) => ({
            label: codeLabel(each),
            href: hrefWith({ direction: each }),
            current: each === direction,
          }))}
        />
        <Choices
          label="Depth"
          look="segments"
          choices={["5", "20", undefined].map((depth) => ({
            label: depth ? `${depth} links` : "All the way",
            href: hrefWith({ depth }),
            current: depth === address.depth,
          }))}
        />
        <MediumChoice id={id} />
      </div>
      {trace && trace.steps.totalCount > 0 && <TracePlan asked={asked} />}
      <QueryPanel title="Schematic" query={query}>
        {() =>
          trace && (
            <>
              {trace.openPorts.totalCount > 0 && (
                <p className="note warning">
                  The flow may go on through {counted(trace.openPorts.totalCount, "port")} that the file leaves
                  unconnected.
                </p>
              )}
              {!trace.links.totalCount ? (
                <Empty>
                  Nothing is known to be{" "}
                  {direction === "CONNECTED" ? "connected to it" : `${direction.toLowerCase()} of it`}.
                </Empty>
              ) : trace.links.totalCount > MAX_LINKS ? (
                <TooLarge size={counted(trace.links.totalCount, "link")} />
              ) : (
                <TraceSchematic asked={asked} />
              )}
            </>
          )
        }
      </QueryPanel>
      {trace && trace.steps.totalCount > 0 && (
        <QueryPanel title="Reached" query={query}>
          {() => (
            <>
              <Table
                label="Reached"
                rows={trace.steps.nodes}
                columns={[
                  { title: "Links away", className: "number narrow", cell: ({ depth }) => depth },
                  { title: "Element", cell: ({ element }) => <EntityLink entity={element} /> },
                  { title: "Class", cell: ({ element }) => classLabel(element.ifcClass) },
                  { title: "Where", cell: ({ element }) => <EntityLink entity={element.space ?? element.container} /> },
                  {
                    title: "Way",
                    cell: ({ certain }) => (certain ? "Certain" : <span className="badge warning">Uncertain</span>),
                  },
                ]}
              />
              <Pager page={trace.steps} />
            </>
          )}
        </QueryPanel>
      )}
    </>
  );
}
