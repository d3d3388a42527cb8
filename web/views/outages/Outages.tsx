import { hrefOf, useAddress } from "../../address";
import { graphql } from "../../api/graphql";
import { useQuery } from "../../api/useQuery";
import { OffButton } from "../../edit/OffButton";
import { Choices } from "../../parts/Choices";
import { Empty, QueryPanel } from "../../parts/Panel";
import { Pager, Table } from "../../parts/Table";
import { Causes, DEPENDED_COLUMNS, type Depended } from "./Causes";
import { placedColumns } from "./columns";
import { PLACED, type Placed } from "./outage";

const CRITICAL = graphql(
  `query Critical($project: ID!, $after: String) {
  elements(
    filter: { project: $project, distinct: true, asset: { maintainable: true }, classes: ["IfcDistributionElement", "IfcBuildingElementProxy"] }
    orderBy: [{ field: DEPENDANTS, descending: true }], first: 50, after: $after
  ) { totalCount pageInfo { hasNextPage endCursor } nodes { ...Placed dependants } }
}`,
  [PLACED],
);
const OFF = graphql(
  `query Off($project: ID!, $after: String) {
  elements(filter: { project: $project, distinct: true, off: true }, orderBy: [{ field: NAME }], first: 50, after: $after) {
    totalCount pageInfo { hasNextPage endCursor } nodes { ...Placed }
  }
}`,
  [PLACED],
);

function Critical({ project }: { project: string }) {
  const query = useQuery(CRITICAL, { project, after: useAddress().address.after });
  return (
    <QueryPanel title="Assets, by how many depend on them" query={query}>
      {({ elements }) =>
        elements.totalCount ? (
          <>
            <Table<Depended> label="Assets" rows={elements.nodes} columns={DEPENDED_COLUMNS} />
            <Pager page={elements} />
          </>
        ) : (
          <Empty>The project has no building services.</Empty>
        )
      }
    </QueryPanel>
  );
}

const OFF_COLUMNS = [
  ...placedColumns((element: Placed) => element),
  { title: "Change", cell: (element: Placed) => <OffButton element={element} /> },
];

function Off({ project }: { project: string }) {
  const query = useQuery(OFF, { project, after: useAddress().address.after });
  return (
    <QueryPanel title="Shut, switched off or out of service" query={query}>
      {({ elements }) =>
        elements.totalCount ? (
          <>
            <Table label="What is off" rows={elements.nodes} columns={OFF_COLUMNS} />
            <Pager page={elements} />
          </>
        ) : (
          <Empty>Nothing is marked as off. An element's page has the button for that.</Empty>
        )
      }
    </QueryPanel>
  );
}

const TABS = [
  { tab: undefined, label: "Find a cause", View: Causes },
  { tab: "critical", label: "What matters most", View: Critical },
  { tab: "off", label: "What is off", View: Off },
];

export function Outages({ project }: { project: string }) {
  const { address } = useAddress();
  const View = TABS.find(({ tab }) => tab === address.tab)?.View ?? Causes;
  const choices = TABS.map(({ tab, label, View: each }) => ({
    label,
    href: hrefOf({ view: "outages", project, tab }),
    current: each === View,
  }));
  return (
    <>
      <h1>Outages</h1>
      <Choices label="What to find" look="tabs" choices={choices} />
      <View project={project} />
    </>
  );
}
