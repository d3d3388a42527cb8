import { graphql, NAMED } from "../../api/graphql";
import { useQuery } from "../../api/useQuery";
import { idsOf } from "../../building/marks";
import { ConfirmLink, RejectLink } from "../../edit/linkButtons";
import { EntityLink } from "../../parts/links";
import { QueryPanel } from "../../parts/Panel";
import { Table } from "../../parts/Table";
import { counted } from "../../words";

const LINKS = graphql(
  `query UnstatedLinks($id: ID!) {
  element(id: $id) { id sameAs { id } links { basis direction medium circuit from { ...Named } to { ...Named } } }
}`,
  [NAMED],
);

const BASES = {
  FILE: "",
  USER: "Confirmed by a person",
  GEOMETRY: "Inferred: they meet",
  PROPERTIES: "Inferred from its circuit",
};
const MAX_LISTED = 200;

/** The links that no file states, for a person to judge. */
export function Links({ id }: { id: string }) {
  const query = useQuery(LINKS, { id });
  const element = query.data?.element;
  const links = element?.links.filter(({ basis }) => basis !== "FILE") ?? [];
  if (!element || !links.length) return null;
  const rows = links.slice(0, MAX_LISTED).map((link) => ({
    ...link,
    leads: idsOf(element).includes(link.from.id),
    isDirected: link.direction === "DIRECTED",
  }));
  return (
    <QueryPanel title="Links that no file states" query={query}>
      {() => (
        <>
          <Table
            label="Links"
            rows={rows}
            columns={[
              {
                title: "Link",
                cell: ({ from, to, leads, isDirected, basis, circuit }) => (
                  <>
                    {!isDirected ? "Joined to" : leads ? "Feeds" : "Fed by"} <EntityLink entity={leads ? to : from} />
                    <small>
                      {BASES[basis]}
                      {circuit && `, number ${circuit}`}
                    </small>
                  </>
                ),
              },
              {
                title: "Check",
                cell: (link) => (
                  <div className="buttons" key={link.from.id + link.to.id}>
                    {link.basis !== "USER" && <ConfirmLink link={link} isDirected={link.isDirected} />}
                    <RejectLink link={link} />
                  </div>
                ),
              },
            ]}
          />
          {links.length > rows.length && (
            <p className="note">And {counted(links.length - rows.length, "more link")}.</p>
          )}
        </>
      )}
    </QueryPanel>
  );
}
