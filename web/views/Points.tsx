import type { ResultOf } from "gql.tada";
import { useState } from "react";
import { Button } from "react-aria-components";
import { useAddress } from "../address";
import { change, useMayWrite } from "../api/change";
import { graphql, NAMED } from "../api/graphql";
import { routeOf } from "../api/server";
import { useQuery } from "../api/useQuery";
import { ActionButton } from "../edit/ActionButton";
import { useAction } from "../edit/useAction";
import { Choices } from "../parts/Choices";
import { DownloadButton } from "../parts/DownloadButton";
import { EntityLink, Missing } from "../parts/links";
import { Empty, Problem, QueryPanel } from "../parts/Panel";
import { EntityPicker } from "../parts/Picker";
import { Pager, Table } from "../parts/Table";
import { instant, nameOf, rounded } from "../words";

const POINTS = graphql(
  `query Points($project: ID!, $mapped: Boolean, $after: String) {
  points(project: $project, mapped: $mapped, after: $after) {
    totalCount pageInfo { hasNextPage endCursor }
    nodes { point subject { ...Named } suggestions { ...Named } untiedLatest { time value } series { name unit { symbol } latest { time value } } }
  }
}`,
  [NAMED],
);
const TIE = graphql(
  "mutation Tie($project: ID!, $point: ControlPointInput!) { pointsMap(project: $project, points: [$point]) { userErrors { code message } } }",
);

type Point = ResultOf<typeof POINTS>["points"]["nodes"][number];

function TieForm({ project, point: { point, suggestions }, close }: { project: string; point: Point; close(): void }) {
  const [series, setSeries] = useState({ name: "", unit: "" });
  const { problem, run } = useAction();
  const named = { name: series.name.trim() || undefined, unit: series.unit.trim() || undefined };
  const tie = (subject: string) => change(TIE, { project, point: { point, subject, ...named } });
  return (
    <div className="editing">
      <div className="toolbar">
        {(["name", "unit"] as const).map((part) => (
          <label key={part} className="field">
            <span>{part === "name" ? "Name of the series (optional)" : "Unit (optional)"}</span>
            <input value={series[part]} onChange={({ target }) => setSeries({ ...series, [part]: target.value })} />
          </label>
        ))}
      </div>
      <div className="buttons">
        {suggestions.map((entity) => (
          <ActionButton key={entity.id} done="The point is tied." work={() => tie(entity.id)}>
            {`Tie to ${nameOf(entity)}`}
          </ActionButton>
        ))}
      </div>
      <EntityPicker
        label="Or find what it measures"
        filter={{ project, classes: ["IfcElement", "IfcSpace"], template: false, distinct: true }}
        onPick={(id) => run(() => tie(id), "The point is tied.")}
      />
      <Problem text={problem} />
      <div className="buttons">
        <Button className="button small" onPress={close}>
          Cancel
        </Button>
      </div>
    </div>
  );
}

function Tie({ project, point }: { project: string; point: Point }) {
  const [isOpen, setOpen] = useState(false);
  const mayWrite = useMayWrite();
  if (point.subject)
    return (
      <div className="buttons">
        <EntityLink entity={point.subject} /> <span className="muted">{point.series?.name}</span>
        <ActionButton
          about={point.point}
          done="The point is untied."
          work={() => change(TIE, { project, point: { point: point.point, subject: null } })}
        >
          Untie
        </ActionButton>
      </div>
    );
  if (isOpen) return <TieForm project={project} point={point} close={() => setOpen(false)} />;
  return (
    <div className="buttons">
      <span className="muted">{point.suggestions[0] ? `Perhaps ${nameOf(point.suggestions[0])}` : "Nothing yet"}</span>
      {mayWrite && (
        <Button className="button small" aria-label={`Tie ${point.point}`} onPress={() => setOpen(true)}>
          Tie
        </Button>
      )}
    </div>
  );
}

function latestOf({ series, untiedLatest }: Point) {
  const latest = series?.latest ?? untiedLatest;
  return latest?.value == null ? (
    <Missing />
  ) : (
    <>
      {rounded(latest.value)} {series?.unit?.symbol}
      <small>{instant(latest.time)}</small>
    </>
  );
}

export function Points({ project }: { project: string }) {
  const { address, hrefWith } = useAddress();
  const query = useQuery(POINTS, {
    project,
    mapped: address.tied ? address.tied === "yes" : undefined,
    after: address.after,
  });
  const kinds = [
    ["All", undefined],
    ["Not tied", "no"],
    ["Tied", "yes"],
  ] as const;
  return (
    <>
      <header className="page-head">
        <h1>Points</h1>
        <div className="actions">
          <Choices
            label="Which points"
            look="segments"
            choices={kinds.map(([label, tied]) => ({
              label,
              href: hrefWith({ tied }),
              current: tied === address.tied,
            }))}
          />
          <DownloadButton path={routeOf(project, "points.xlsx")} fileName={`${project}-points.xlsx`}>
            XLSX
          </DownloadButton>
        </div>
      </header>
      <QueryPanel title="From the control system" query={query}>
        {({ points }) =>
          !points.totalCount ? (
            <Empty>
              There are none here. A point appears once a control system has sent a reading for it to{" "}
              <code>/api/v2/write</code>.
            </Empty>
          ) : (
            <>
              <Table
                label="Points"
                rows={points.nodes}
                columns={[
                  { title: "Point", className: "wraps", cell: ({ point }) => <code>{point}</code> },
                  { title: "Latest", className: "nowrap", cell: latestOf },
                  {
                    title: "Tied to",
                    cell: (point) => (
                      <Tie key={`${point.point} ${point.subject?.id}`} project={project} point={point} />
                    ),
                  },
                ]}
              />
              <Pager page={points} />
            </>
          )
        }
      </QueryPanel>
    </>
  );
}
