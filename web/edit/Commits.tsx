import type { ResultOf } from "gql.tada";
import { Link } from "wouter";
import { hrefOf, useAddress } from "../address";
import { change, useMayImport } from "../api/change";
import { graphql, NAMED } from "../api/graphql";
import { useQuery } from "../api/useQuery";
import { EntityLink } from "../parts/links";
import { Empty, QueryPanel } from "../parts/Panel";
import { Pager } from "../parts/Table";
import { codeLabel, count, exactInstant, fieldLabel, nameOf } from "../words";
import { ActionButton } from "./ActionButton";

const COMMIT = graphql(
  `fragment Commit on ProjectCommit @_unmask {
    id kind at by note summary undoes { at summary }
    changes(entity: $entity, first: $changes, after: $afterChange) {
      totalCount pageInfo { hasNextPage endCursor }
      nodes { kind entityId before { ...Named } after { ...Named } fields { path beforeText afterText } }
    }
  }`,
  [NAMED],
);
const COMMITS = graphql(
  `query Commits($project: ID!, $entity: ID, $kinds: [ProjectCommitKind!], $after: String, $changes: Int! = 5, $afterChange: String) {
    commits(project: $project, filter: { entity: $entity, kinds: $kinds }, newestFirst: true, first: 20, after: $after) {
      totalCount pageInfo { hasNextPage endCursor } nodes { ...Commit }
    }
  }`,
  [COMMIT],
);
const ONE_COMMIT = graphql(
  "query OneCommit($id: ID!, $entity: ID, $changes: Int! = 50, $afterChange: String) { commit(id: $id) { ...Commit } }",
  [COMMIT],
);
const UNDO = graphql("mutation Undo($id: ID!) { commitUndo(id: $id) { userErrors { code message } } }");

type Commit = ResultOf<typeof COMMIT>;
type Change = Commit["changes"]["nodes"][number];

const BY_PEOPLE = ["IMPORT", "DELETE", "EDIT", "UNDO", "PRUNE"] as const;

function ChangeLine({ change: { kind, before, after, fields }, isNamed }: { change: Change; isNamed: boolean }) {
  return (
    <li>
      {kind !== "MODIFIED" && <span className={`badge ${kind}`}>{codeLabel(kind)}</span>}{" "}
      {isNamed && (after ? <EntityLink entity={after} /> : before && nameOf(before))}
      {fields.map(({ path, beforeText, afterText }) => (
        <div key={path}>
          <span className="muted">{fieldLabel(path)}</span> <del>{beforeText ?? "nothing"}</del> →{" "}
          <ins>{afterText ?? "nothing"}</ins>
        </div>
      ))}
    </li>
  );
}

/** `entity` is set where only its change is listed. Undo always takes back the whole commit. */
function CommitLines({
  commit,
  project,
  entity,
  isWhole,
}: {
  commit: Commit;
  project: string;
  entity?: string;
  isWhole?: boolean;
}) {
  const { id, kind, at, by, note, summary, undoes, changes } = commit;
  const [{ hrefWith }, mayImport] = [useAddress(), useMayImport()];
  const canBeUndone = kind === "EDIT" || kind === "UNDO" || (mayImport && (kind === "IMPORT" || kind === "DELETE"));
  // Any five of a file's thousands of changes would say nothing about it.
  const isOfFile =
    !entity && !isWhole && changes.totalCount > changes.nodes.length && kind !== "EDIT" && kind !== "UNDO";
  const whole = hrefOf({ view: "history", project, commit: id });
  return (
    <>
      <div className="commit-head">
        <strong>{isWhole ? summary : <Link href={whole}>{summary}</Link>}</strong>
        <a href={hrefWith({ asOf: at, afterCommit: null, ...(!entity && { view: "overview", commit: null }) })}>
          See it as of then<span className="unseen"> after: {summary}</span>
        </a>
        {canBeUndone && (
          <ActionButton about={summary} question="Undo all of this?" done="Undone." work={() => change(UNDO, { id })}>
            Undo
          </ActionButton>
        )}
      </div>
      <small>{[exactInstant(at), by, note].filter(Boolean).join(" · ")}</small>
      {undoes && (
        <small>
          Takes back: {undoes.summary}, of {exactInstant(undoes.at)}
        </small>
      )}
      <ul className="changes">
        {(isOfFile ? [] : changes.nodes).map((each) => (
          <ChangeLine key={each.entityId} change={each} isNamed={!entity} />
        ))}
      </ul>
      {!isWhole && changes.totalCount > changes.nodes.length && (
        <Link href={whole}>All {count(changes.totalCount)} changes</Link>
      )}
    </>
  );
}

interface Props {
  title: string;
  project: string;
  /** By default, the whole project. */
  entity?: string;
  withInference?: boolean;
}

export function Commits({ title, project, entity, withInference = Boolean(entity) }: Props) {
  const after = useAddress().address.afterCommit;
  const query = useQuery(COMMITS, { project, entity, kinds: withInference ? undefined : [...BY_PEOPLE], after });
  return (
    <QueryPanel title={title} query={query}>
      {({ commits }) =>
        !commits.totalCount ? (
          <Empty>Nothing has changed since the history that is kept begins.</Empty>
        ) : (
          <>
            <ol className="lines commits">
              {commits.nodes.map((commit) => (
                <li key={commit.id}>
                  <CommitLines commit={commit} project={project} entity={entity} />
                </li>
              ))}
            </ol>
            {commits.totalCount > commits.nodes.length && <Pager page={commits} parameter="afterCommit" />}
          </>
        )
      }
    </QueryPanel>
  );
}

export function OneCommit({ id, project }: { id: string; project: string }) {
  const query = useQuery(ONE_COMMIT, { id, afterChange: useAddress().address.after });
  return (
    <QueryPanel title="One change" query={query}>
      {({ commit }) =>
        commit ? (
          <>
            <div className="commits one">
              <CommitLines commit={commit} project={project} isWhole />
            </div>
            <Pager page={commit.changes} />
          </>
        ) : (
          <Empty>The history that is kept has no such change.</Empty>
        )
      }
    </QueryPanel>
  );
}
