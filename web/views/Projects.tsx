import { Link } from "wouter";
import { hrefOf, useAddress } from "../address";
import { useMayImport } from "../api/change";
import { graphql } from "../api/graphql";
import { useQuery } from "../api/useQuery";
import { Empty, Panel, QueryPanel } from "../parts/Panel";
import { Pager, Table } from "../parts/Table";
import { Upload } from "../parts/Upload";
import { count, instant } from "../words";

const PROJECTS = graphql(`query Projects($after: String) {
  projects(after: $after) {
    totalCount pageInfo { hasNextPage endCursor }
    nodes { id models { name current { importedAt entityCount } } }
  }
}`);

export function Projects() {
  const { address } = useAddress();
  return (
    <>
      <h1>Projects</h1>
      <div className="columns wide-first">
        <QueryPanel title="In this store" query={useQuery(PROJECTS, { after: address.after })}>
          {({ projects }) =>
            !projects.totalCount ? (
              <Empty>There is nothing here yet. Import a file to make the first project.</Empty>
            ) : (
              <>
                <Table
                  label="Projects"
                  rows={projects.nodes}
                  columns={[
                    { title: "Project", cell: ({ id }) => <Link href={hrefOf({ project: id })}>{id}</Link> },
                    { title: "Models", cell: ({ models }) => models.map(({ name }) => name).join(", ") },
                    {
                      title: "Entities",
                      className: "number",
                      cell: ({ models }) => count(models.reduce((sum, { current }) => sum + current.entityCount, 0)),
                    },
                    {
                      title: "Last import",
                      className: "nowrap",
                      cell: ({ models }) =>
                        instant(
                          models
                            .map(({ current }) => current.importedAt)
                            .sort()
                            .at(-1) ?? "",
                        ),
                    },
                  ]}
                />
                <Pager page={projects} />
              </>
            )
          }
        </QueryPanel>
        {useMayImport() && (
          <Panel title="Import files">
            <Upload initialProject={address.project ?? "default"} />
          </Panel>
        )}
      </div>
    </>
  );
}
