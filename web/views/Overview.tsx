import { Link } from "wouter";
import { elementsHref, hrefOf, useAddress } from "../address";
import { useMayImport } from "../api/change";
import { graphql } from "../api/graphql";
import { routeOf } from "../api/server";
import { useQuery } from "../api/useQuery";
import { Building } from "../building/Building";
import { useViewpoint } from "../building/useViewpoint";
import { Bars } from "../parts/Bars";
import { DownloadButton } from "../parts/DownloadButton";
import { Empty, Loaded, QueryPanel } from "../parts/Panel";
import { Table } from "../parts/Table";
import { classLabel, codeLabel, count, counted, instant } from "../words";

const TOTALS = graphql(`query Totals($project: ID!) {
  elements(filter: { project: $project }) { totalCount }
  assets: elements(filter: { project: $project, asset: { maintainable: true }, distinct: true }) { totalCount }
  spaces: locations(filter: { project: $project, classes: ["IfcSpace"], distinct: true }) { totalCount }
  systems(filter: { project: $project }) { totalCount }
}`);
const COUNTS = graphql(`query Counts($project: ID!, $field: DimensionField!, $first: Int!) {
  summary(filter: { project: $project }, groupBy: [{ field: $field }], first: $first) { rowCount rows { keys entities { id } count } }
}`);
const MODELS = graphql(`query Models($project: ID!) {
  project(id: $project) {
    models { id name current { number importedAt schema authoringTool entityCount findingCounts { code count } } }
  }
}`);

const GROUPINGS = {
  IFC_CLASS: { title: "By class", parameter: "class", none: "" },
  STOREY: { title: "By storey", parameter: "location", none: "On no storey" },
  SYSTEM: { title: "By system", parameter: "system", none: "In no system" },
};
const FEW = 10;

function Counts({ project, field }: { project: string; field: keyof typeof GROUPINGS }) {
  const { address, hrefWith } = useAddress();
  const { title, parameter, none } = GROUPINGS[field];
  const all = address.all === field;
  return (
    <QueryPanel title={title} query={useQuery(COUNTS, { project, field, first: all ? 500 : FEW })}>
      {({ summary: { rows, rowCount } }) =>
        !rowCount ? (
          <Empty>The project has no elements.</Empty>
        ) : (
          <>
            <Bars
              bars={rows.map(({ keys: [key], entities: [entity], count: value }) => ({
                value,
                label: field === "IFC_CLASS" ? classLabel(key ?? "") : entity ? key || "Unnamed" : none,
                muted: !key && !entity,
                href: elementsHref(project, { [parameter]: entity?.id ?? key ?? "none" }),
              }))}
            />
            {rowCount > FEW && (
              <p className="note">
                <Link href={hrefWith({ all: all ? null : field })}>
                  {all ? "Show fewer" : `Show ${rowCount > 500 ? "the largest 500 of" : "all"} ${count(rowCount)}`}
                </Link>
              </p>
            )}
          </>
        )
      }
    </QueryPanel>
  );
}

function Tiles({ project }: { project: string }) {
  return (
    <Loaded query={useQuery(TOTALS, { project })}>
      {({ elements, assets, spaces, systems }) => (
        <div className="tiles">
          <Link href={elementsHref(project)}>
            <strong>{count(elements.totalCount)}</strong>Elements
          </Link>
          <Link href={elementsHref(project, { kind: "assets" })}>
            <strong>{count(assets.totalCount)}</strong>Maintainable assets
          </Link>
          <div>
            <strong>{count(spaces.totalCount)}</strong>Rooms
          </div>
          <div>
            <strong>{count(systems.totalCount)}</strong>Systems
          </div>
        </div>
      )}
    </Loaded>
  );
}

export function Overview({ project }: { project: string }) {
  const query = useQuery(MODELS, { project });
  const [mayImport, viewpoint] = [useMayImport(), useViewpoint(project)];
  if (query.data?.project === null)
    return (
      <>
        <h1>{project}</h1>
        <Empty>
          No project of this name has a model. If it had one,{" "}
          <Link href={hrefOf({ view: "history", project })}>its history</Link> can bring that back.{" "}
          <Link href={hrefOf({ view: "projects" })}>See all projects</Link>
        </Empty>
      </>
    );
  return (
    <>
      <header className="page-head">
        <h1>{project}</h1>
        <div className="actions">
          {mayImport && (
            <Link className="button" href={hrefOf({ view: "projects", project })}>
              Import a file
            </Link>
          )}
          <DownloadButton path={routeOf(project, "cobie.xlsx")} fileName={`${project}-cobie.xlsx`}>
            Export COBie
          </DownloadButton>
        </div>
      </header>
      <Tiles project={project} />
      {viewpoint.filter && <Building title="The building" viewpoint={viewpoint} />}
      <div className="columns">
        {(["IFC_CLASS", "STOREY", "SYSTEM"] as const).map((field) => (
          <Counts key={field} project={project} field={field} />
        ))}
      </div>
      <div className="columns wide-first">
        <QueryPanel title="Models" query={query}>
          {(data) => (
            <Table
              label="Models"
              rows={data.project?.models ?? []}
              columns={[
                {
                  title: "Model",
                  cell: ({ name, current }) => (
                    <>
                      {name}
                      <small>{[current.schema, current.authoringTool].filter(Boolean).join(" · ")}</small>
                    </>
                  ),
                },
                { title: "Entities", className: "number", cell: ({ current }) => count(current.entityCount) },
                { title: "Imported", className: "nowrap", cell: ({ current }) => instant(current.importedAt) },
                {
                  title: "What changed",
                  className: "nowrap",
                  cell: ({ id, current }) => (
                    <Link href={hrefOf({ view: "changes", project, model: id })}>Revision {current.number}</Link>
                  ),
                },
              ]}
            />
          )}
        </QueryPanel>
        <QueryPanel title="Findings" query={query}>
          {(data) => {
            const models = data.project?.models ?? [];
            const bars = models.flatMap(({ id, name, current }) =>
              current.findingCounts.map(({ code, count: value }) => ({
                value,
                label: models.length > 1 ? `${codeLabel(code)} · ${name}` : codeLabel(code),
                href: hrefOf({ view: "findings", project, model: id, code }),
              })),
            );
            return bars.length ? (
              <Bars bars={bars.sort((a, b) => b.value - a.value)} />
            ) : (
              <Empty>Nothing is wrong or missing in {counted(models.length, "model")}.</Empty>
            );
          }}
        </QueryPanel>
      </div>
    </>
  );
}
