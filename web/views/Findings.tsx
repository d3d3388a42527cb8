import { useAddress } from "../address";
import { type FindingCode, graphql, NAMED } from "../api/graphql";
import { useQuery } from "../api/useQuery";
import { ConfirmLink } from "../edit/linkButtons";
import { Choices } from "../parts/Choices";
import { EntityLink, Missing } from "../parts/links";
import { ModelPage } from "../parts/ModelPage";
import { Empty, Panel, QueryPanel } from "../parts/Panel";
import { Pager, Table } from "../parts/Table";
import { codeLabel, count } from "../words";

const FINDINGS = graphql(
  `query Findings($model: ID!, $codes: [FindingCode!], $after: String) {
  model(id: $model) {
    current {
      findingCounts { code count }
      findings(codes: $codes, first: 50, after: $after) {
        totalCount pageInfo { hasNextPage endCursor }
        nodes { code message line entity { ...Named } likelyLinks { gap from { ...Named } to { ...Named } } }
      }
    }
  }
}`,
  [NAMED],
);

function ModelFindings({ model }: { model: string }) {
  const { address, hrefWith } = useAddress();
  const query = useQuery(FINDINGS, {
    model,
    codes: address.code ? [address.code as FindingCode] : undefined,
    after: address.after,
  });
  const revision = query.data?.model?.current;
  const kinds =
    revision?.findingCounts.map((each) => ({
      label: `${codeLabel(each.code)} (${count(each.count)})`,
      href: hrefWith({ code: each.code }),
      current: each.code === address.code,
    })) ?? [];
  return (
    <div className="with-side">
      <QueryPanel title={address.code ? codeLabel(address.code) : "All findings"} query={query}>
        {() =>
          !revision?.findings.totalCount ? (
            <Empty>Nothing is wrong or missing.</Empty>
          ) : (
            <>
              <Table
                label="Findings"
                rows={revision.findings.nodes}
                columns={[
                  {
                    title: "Finding",
                    className: "wraps",
                    cell: ({ code, message, likelyLinks }) => (
                      <>
                        {message}
                        <small>{codeLabel(code)}</small>
                        {likelyLinks.map((link) => (
                          <div className="buttons" key={link.from.id + link.to.id}>
                            <span>
                              <EntityLink entity={link.from} /> may be joined to <EntityLink entity={link.to} />,{" "}
                              {Math.round(link.gap * 1000)} mm away.
                            </span>
                            <ConfirmLink link={link} isDirected={false} />
                          </div>
                        ))}
                      </>
                    ),
                  },
                  { title: "About", cell: ({ entity }) => <EntityLink entity={entity} /> },
                  { title: "Line", className: "number", cell: ({ line }) => line ?? <Missing /> },
                ]}
              />
              <Pager page={revision.findings} />
            </>
          )
        }
      </QueryPanel>
      <aside aria-label="Kinds of finding">
        <Panel title="Kinds">
          <Choices
            label="Choose a kind"
            look="list"
            choices={[{ label: "All", href: hrefWith({ code: null }), current: !address.code }, ...kinds]}
          />
        </Panel>
      </aside>
    </div>
  );
}

export const Findings = ({ project }: { project: string }) => (
  <ModelPage title="Findings" project={project}>
    {(model) => <ModelFindings model={model} />}
  </ModelPage>
);
