import { useAddress } from "../address";
import { graphql, NAMED } from "../api/graphql";
import { modelRouteOf } from "../api/server";
import { useQuery } from "../api/useQuery";
import { Pairing } from "../edit/Pairing";
import { Choices } from "../parts/Choices";
import { DownloadButton } from "../parts/DownloadButton";
import { EntityLink } from "../parts/links";
import { ModelPage } from "../parts/ModelPage";
import { Empty, Loaded, Panel, QueryPanel } from "../parts/Panel";
import { Pager, Table } from "../parts/Table";
import { classLabel, codeLabel, instant, valueText } from "../words";

const REVISIONS = graphql(
  "query Revisions($model: ID!) { model(id: $model) { revisions(first: 100) { nodes { number importedAt fileName } } } }",
);
const CHANGES = graphql(
  `query Changes($model: ID!, $from: Int, $to: Int, $after: String) {
  model(id: $model) {
    changes(from: $from, to: $to, first: 50, after: $after) {
      totalCount pageInfo { hasNextPage endCursor }
      nodes { kind entityId before { __typename ...Named } after { ...Named } fields { path before after } }
    }
  }
}`,
  [NAMED],
);

function ChangeList({ model, from, to, fileName }: { model: string; from: number; to: number; fileName: string }) {
  const query = useQuery(CHANGES, { model, from, to, after: useAddress().address.after });
  const path = modelRouteOf(model, "source", { revision: String(to) });
  return (
    <QueryPanel
      title={from ? `From revision ${from} to ${to}` : `Revision ${to}: all is new`}
      query={query}
      actions={
        <DownloadButton path={path} fileName={fileName}>
          Download the file
        </DownloadButton>
      }
    >
      {({ model: found }) =>
        !found?.changes.totalCount ? (
          <Empty>Nothing changed in meaning.</Empty>
        ) : (
          <>
            <Table
              label="Changes"
              rows={found.changes.nodes}
              columns={[
                {
                  title: "Change",
                  className: "narrow",
                  cell: ({ kind }) => <span className={`badge ${kind}`}>{codeLabel(kind)}</span>,
                },
                {
                  title: "Entity",
                  cell: ({ before, after }) => (
                    <>
                      <EntityLink entity={after ?? before} />
                      <small>{classLabel((after ?? before)?.ifcClass ?? "")}</small>
                    </>
                  ),
                },
                {
                  title: "What",
                  cell: ({ kind, entityId, before, fields }) =>
                    kind === "REMOVED" && before && ["Element", "Location"].includes(before.__typename) ? (
                      <Pairing key={entityId} model={model} from={from} removed={before} was={entityId} />
                    ) : (
                      fields.map((field) => (
                        <div key={field.path}>
                          <span className="muted">{field.path}</span> <del>{valueText(field.before)}</del> →{" "}
                          <ins>{valueText(field.after)}</ins>
                        </div>
                      ))
                    ),
                },
              ]}
            />
            <Pager page={found.changes} />
          </>
        )
      }
    </QueryPanel>
  );
}

function ModelChanges({ model }: { model: string }) {
  const { address, hrefWith } = useAddress();
  return (
    <Loaded query={useQuery(REVISIONS, { model })}>
      {(data) => {
        const revisions = data.model?.revisions.nodes ?? [];
        const chosen = revisions.find(({ number }) => String(number) === address.revision) ?? revisions[0];
        const choices = revisions.map((each) => ({
          label: `${each.number} · ${instant(each.importedAt)}`,
          href: hrefWith({ revision: String(each.number) }),
          current: each === chosen,
        }));
        return (
          chosen && (
            <div className="with-side">
              <ChangeList
                model={model}
                from={revisions[revisions.indexOf(chosen) + 1]?.number ?? 0}
                to={chosen.number}
                fileName={chosen.fileName ?? "model.ifc"}
              />
              <aside aria-label="Revisions of the model">
                <Panel title="Revisions">
                  <Choices label="Choose a revision" look="list" choices={choices} />
                </Panel>
              </aside>
            </div>
          )
        );
      }}
    </Loaded>
  );
}

export const Changes = ({ project }: { project: string }) => (
  <ModelPage title="Changes" project={project}>
    {(model) => <ModelChanges model={model} />}
  </ModelPage>
);
