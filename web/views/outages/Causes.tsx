import { useMemo } from "react";
import { Link } from "wouter";
import { entityHref, idsIn, useAddress } from "../../address";
import { COPIES, graphql } from "../../api/graphql";
import { useQuery } from "../../api/useQuery";
import { Building } from "../../building/Building";
import { COLOURS, type Marks, marksById } from "../../building/marks";
import { useViewpoint } from "../../building/useViewpoint";
import { Choices } from "../../parts/Choices";
import { Empty, Notices, Panel, QueryPanel } from "../../parts/Panel";
import { Pager, Table } from "../../parts/Table";
import { count, counted, mediumLabel, nameOf } from "../../words";
import { Collected } from "./Collected";
import { placedColumns } from "./columns";
import { marking, PLACED, type Placed, storeyOf } from "./outage";

const ROOMS = graphql(
  "query Complaints($ids: [ID!]) { locations(filter: { ids: $ids }, first: 1000) { nodes { ...Copies parent { id } servedBy { medium } } } }",
  [COPIES],
);
const CAUSES = graphql(
  `query Causes($of: [ID!]!, $working: [ID!]!, $options: IsolationOptions, $after: String) {
  outageCauses(of: $of, working: $working, options: $options, filter: { not: { classes: ["IfcFlowSegment", "IfcFlowFitting"] } }, first: 25, after: $after) {
    totalCount pageInfo { hasNextPage endCursor } nodes { ...Placed dependants }
  }
  all: outageCauses(of: $of, working: $working, options: $options, first: 0) { totalCount }
}`,
  [PLACED],
);

export type Depended = Placed & { dependants: number | null };

export const DEPENDED_COLUMNS = [
  ...placedColumns((element: Depended) => element),
  {
    title: "Consumers that depend on it",
    className: "number",
    cell: (element: Depended) => (
      <Link href={entityHref(element.id, "failure")} title={`What if ${nameOf(element)} fails?`}>
        {element.dependants === null ? "Not known" : count(element.dependants)}
      </Link>
    ),
  },
];

const ROLES = {
  complains: { colour: COLOURS.loss, label: "Has a complaint" },
  works: { colour: COLOURS.reached, label: "Is fine" },
  cause: { colour: COLOURS.act, label: "May be the cause" },
};

/** From the rooms that complain to what may have failed. */
export function Causes({ project }: { project: string }) {
  const { address, hrefWith } = useAddress();
  const [of, working] = [idsIn(address.rooms), idsIn(address.fine)];
  const options = { media: address.medium ? [address.medium] : undefined };
  const rooms = useQuery(ROOMS, { ids: [...of, ...working] }, { keep: true }).data?.locations.nodes;
  const query = useQuery(CAUSES, of.length ? { of, working, options, after: address.after } : undefined);
  const causes = query.data?.outageCauses?.nodes;
  const marks = useMemo((): Marks => {
    const among = (text: string | undefined) => rooms?.filter(({ id }) => idsIn(text).includes(id)) ?? [];
    const pinOf = (element: Placed) => ({ colour: ROLES.cause.colour, pin: "", note: nameOf(element) });
    return {
      byId: marksById([
        ...marking(among(address.fine), { colour: ROLES.works.colour, note: "Fine" }),
        ...marking(among(address.rooms), { colour: ROLES.complains.colour, note: "Complaint" }),
        ...(causes ?? []).map((element) => [element, pinOf(element)] as const),
      ]),
      legend: Object.values(ROLES),
    };
  }, [rooms, causes, address.rooms, address.fine]);
  const viewpoint = useViewpoint(project, rooms?.[0]?.parent?.id);
  const media = new Set(rooms?.flatMap(({ servedBy }) => servedBy.flatMap(({ medium }) => medium ?? [])));
  const choices = [undefined, ...media].map((medium) => ({
    label: medium ? mediumLabel(medium) : "Any service",
    href: hrefWith({ medium }),
    current: medium === address.medium,
  }));
  const filter = { project, classes: ["IfcSpace"] };
  return (
    <>
      <Panel title="Where is the trouble?">
        <div className="lines">
          <Collected parameter="rooms" label="Add a room with a complaint" filter={filter} />
          <Collected parameter="fine" label="Add a room that is fine" filter={filter} />
          {media.size > 0 && <Choices label="What is missing" look="segments" choices={choices} />}
        </div>
      </Panel>
      {of.length > 0 && (
        <QueryPanel title="Likely causes, the most local first" query={query}>
          {({ outageCauses: found, all }) => (
            <>
              <Notices query={query} />
              {found?.totalCount === 0 && <Empty>The failure of no one piece of equipment explains this.</Empty>}
              {found && found.totalCount > 0 && (
                <>
                  <Table<Depended> label="Likely causes" rows={found.nodes} columns={DEPENDED_COLUMNS} />
                  <Pager page={found} />
                </>
              )}
              {found && all && all.totalCount > found.totalCount && (
                <p className="note">
                  A fault in any of{" "}
                  {counted(
                    all.totalCount - found.totalCount,
                    "pipe, duct, cable or fitting",
                    "pipes, ducts, cables and fittings",
                  )}{" "}
                  would explain it too.
                </p>
              )}
            </>
          )}
        </QueryPanel>
      )}
      {of.length > 0 && viewpoint.filter && (
        <Building
          title="Where to look"
          viewpoint={viewpoint}
          marks={marks}
          flagged={causes?.flatMap((each) => storeyOf(each) ?? [])}
        />
      )}
    </>
  );
}
