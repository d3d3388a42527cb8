import { useAddress } from "../address";
import { graphql, NAMED } from "../api/graphql";
import { useQuery } from "../api/useQuery";
import { EntityLink } from "../parts/links";
import { Empty, QueryPanel } from "../parts/Panel";
import { Pager } from "../parts/Table";
import { instant, valueText } from "../words";
import { Conflict } from "./Conflict";
import { EDIT } from "./edits";

const EDITS = graphql(
  `query Edits($project: ID!, $states: [EntityEditState!], $after: String) {
  edits(project: $project, states: $states, newestFirst: true, first: 20, after: $after) {
    totalCount pageInfo { hasNextPage endCursor } nodes { ...Edit entity { ...Named } }
  }
}`,
  [EDIT, NAMED],
);

const STATES = { ACTIVE: "In force", CONFLICT: "Conflict", ABSORBED: "Now in the file", SUPERSEDED: "Replaced" };

interface Props {
  title: string;
  project: string;
  onlyConflicts?: boolean;
}

export function Edits({ title, project, onlyConflicts }: Props) {
  const parameter = onlyConflicts ? "afterConflict" : "afterEdit";
  const query = useQuery(EDITS, {
    project,
    states: onlyConflicts ? ["CONFLICT"] : undefined,
    after: useAddress().address[parameter],
  });
  if (onlyConflicts && !query.error && !query.data?.edits.totalCount) return null;
  return (
    <QueryPanel title={title} query={query}>
      {({ edits }) =>
        !edits.totalCount ? (
          <Empty>Nothing has been edited yet.</Empty>
        ) : (
          <>
            <ol className="lines history">
              {edits.nodes.map((edit, index) => (
                <li key={index}>
                  <strong>{edit.entity ? <EntityLink entity={edit.entity} /> : "No longer in the model"}</strong>
                  <span className="muted">{edit.path}</span> → {valueText(edit.value)} {edit.unit?.symbol}{" "}
                  <span className={`badge ${edit.state === "CONFLICT" ? "warning" : ""}`}>{STATES[edit.state]}</span>
                  <small>{[instant(edit.at), edit.by, edit.note].filter(Boolean).join(" · ")}</small>
                  {onlyConflicts && <Conflict edit={edit} />}
                </li>
              ))}
            </ol>
            {edits.totalCount > edits.nodes.length && <Pager page={edits} parameter={parameter} />}
          </>
        )
      }
    </QueryPanel>
  );
}
