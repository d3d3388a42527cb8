import { Link } from "wouter";
import { modelNameFor } from "../../src/identity/index.js";
import { hrefOf, useAddress } from "../address";
import { useMayImport } from "../api/change";
import { graphql, NAMED } from "../api/graphql";
import { fetchRoute, routeOf } from "../api/server";
import { useQuery } from "../api/useQuery";
import { useAction } from "../edit/useAction";
import { DownloadButton } from "../parts/DownloadButton";
import { FileDrop } from "../parts/FileDrop";
import { EntityLink } from "../parts/links";
import { Empty, Loaded, Panel, Problem, QueryPanel } from "../parts/Panel";
import { Table } from "../parts/Table";
import { count } from "../words";

const RESULTS = graphql(`query Requirements($project: ID!) {
  project(id: $project) {
    requirements { name title warnings specifications { name description passed problem applicableCount failures(first: 0) { totalCount } } }
  }
}`);
const FAILURES = graphql(
  `query Failures($project: ID!, $set: String, $first: Int!) {
  project(id: $project) {
    requirements(name: $set) {
      specifications { name instructions failures(first: $first) { totalCount nodes { label line reasons model { name } entity { ...Named } } } }
    }
  }
}`,
  [NAMED],
);

const MAX_LISTED = 50;

function Failures({ project, set, position }: { project: string; set: string; position: number }) {
  const query = useQuery(FAILURES, { project, set, first: MAX_LISTED });
  const result = query.data?.project?.requirements[0]?.specifications[position];
  const onPlan = hrefOf({ view: "building", project, colour: "requirement", set, name: String(position) });
  return (
    <QueryPanel
      title={`What fails: ${result?.name ?? ""}`}
      query={query}
      actions={
        <Link className="button" href={onPlan}>
          Show on the plan
        </Link>
      }
    >
      {() =>
        !result?.failures.totalCount ? (
          <Empty>Nothing fails it.</Empty>
        ) : (
          <>
            {result.instructions && <p className="note">{result.instructions}</p>}
            <Table
              label="Failures"
              rows={result.failures.nodes}
              columns={[
                {
                  title: "What",
                  cell: ({ entity, label, model, line }) => (
                    <>
                      {entity ? <EntityLink entity={entity} /> : label}
                      <small>{[model.name, line && `line ${line}`].filter(Boolean).join(", ")}</small>
                    </>
                  ),
                },
                { title: "Why", className: "wraps", cell: ({ reasons }) => reasons.join(" ") },
              ]}
            />
            {result.failures.totalCount > MAX_LISTED && (
              <p className="note">
                The first {MAX_LISTED} of {count(result.failures.totalCount)}. The download lists them all.
              </p>
            )}
          </>
        )
      }
    </QueryPanel>
  );
}

function AddSet({ project }: { project: string }) {
  const { problem, run } = useAction();
  const put = async (file: File) =>
    fetchRoute(
      routeOf(project, `requirements/${encodeURIComponent(modelNameFor(file.name.replace(/\.(ids|xml)$/i, "")))}`),
      { method: "PUT", body: file },
    );
  return (
    <Panel title="Add requirements">
      <div className="upload">
        <FileDrop
          label="Drop the owner's .ids file here"
          button="Choose an IDS file"
          onFiles={([file]) => file && run(() => put(file), "The requirements are added.")}
        />
        <Problem text={problem} />
      </div>
    </Panel>
  );
}

export function Requirements({ project }: { project: string }) {
  const { address, hrefWith } = useAddress();
  const query = useQuery(RESULTS, { project });
  const sets = query.data?.project?.requirements ?? [];
  return (
    <>
      <header className="page-head">
        <h1>Requirements</h1>
        <div className="actions">
          {sets.length > 0 && (
            <DownloadButton path={routeOf(project, "requirements.xlsx")} fileName={`${project}-requirements.xlsx`}>
              Download all failures
            </DownloadButton>
          )}
        </div>
      </header>
      <div className="columns even">
        <div className="stack">
          <Loaded query={query}>
            {() =>
              !sets.length && (
                <Empty>The project has no requirements. An IDS file states what an owner wants at handover.</Empty>
              )
            }
          </Loaded>
          {sets.map((set) => (
            <QueryPanel key={set.name} title={set.title ?? set.name} query={query}>
              {() => (
                <>
                  {set.warnings.map((warning) => (
                    <p key={warning} className="note warning">
                      {warning}
                    </p>
                  ))}
                  <Table
                    label={set.name}
                    rows={set.specifications.map((result, position) => ({ ...result, position }))}
                    columns={[
                      {
                        title: "Requirement",
                        cell: ({ name, description, problem }) => (
                          <>
                            {name}
                            <small>{problem ?? description}</small>
                          </>
                        ),
                      },
                      {
                        title: "Applies to",
                        className: "number",
                        cell: ({ applicableCount }) => count(applicableCount),
                      },
                      {
                        title: "Result",
                        className: "narrow",
                        cell: ({ name, passed, failures: { totalCount }, position }) =>
                          totalCount ? (
                            <Link className="badge REMOVED" href={hrefWith({ set: set.name, name: String(position) })}>
                              {count(totalCount)} fail<span className="unseen"> {name}</span> ›
                            </Link>
                          ) : (
                            <span className={`badge ${passed ? "ADDED" : "REMOVED"}`}>
                              {passed ? "Met" : "Not met"}
                            </span>
                          ),
                      },
                    ]}
                  />
                </>
              )}
            </QueryPanel>
          ))}
        </div>
        <div className="stack">
          {address.set && <Failures project={project} set={address.set} position={Number(address.name)} />}
          {useMayImport() && <AddSet project={project} />}
        </div>
      </div>
    </>
  );
}
