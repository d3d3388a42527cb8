import type { ResultOf } from "gql.tada";
import { lazy, Suspense, useMemo } from "react";
import { useAddress } from "../../address";
import { graphql } from "../../api/graphql";
import { useQuery } from "../../api/useQuery";
import type { Point } from "../../parts/Chart";
import { Choices } from "../../parts/Choices";
import { Empty, Loaded, Loading, Panel, QueryPanel, ShowQuery } from "../../parts/Panel";
import { counted, instant, rounded } from "../../words";

const Chart = lazy(async () => ({ default: (await import("../../parts/Chart")).Chart }));

const LIST = graphql(`query Series($id: ID!) {
  entity(id: $id) { series { id set name dataOrigin count start end unit { symbol } latest { time value } } }
}`);
const POINTS =
  graphql(`query Readings($id: ID!, $set: String, $name: String, $every: Duration!, $timeZone: String!, $rolledUp: Boolean!) {
  entity(id: $id) {
    series(set: $set, name: $name) {
      id
      readings(first: 600) @skip(if: $rolledUp) { nodes { time value } }
      intervals(every: $every, timeZone: $timeZone) @include(if: $rolledUp) { time: start value: mean }
    }
  }
}`);
const COP = graphql(`query Cop($id: ID!, $every: Duration!, $timeZone: String!) {
  element(id: $id) { coefficientOfPerformance(every: $every, timeZone: $timeZone) { time: start value basis } }
}`);

type Listed = NonNullable<ResultOf<typeof LIST>["entity"]>["series"][number];

const MAX_POINTS = 600;
const INTERVALS = [
  ["PT1H", 1, "hour"],
  ["PT6H", 6, "six hours"],
  ["P1D", 24, "day"],
  ["P1W", 168, "week"],
  ["P1M", 720, "month"],
] as const;
const BASES = { STATED: "as stated", ELECTRIC: "from the electric input", FUEL: "from the fuel burnt" };
const { timeZone } = Intl.DateTimeFormat().resolvedOptions();

/** The shortest interval that gives no more points than a chart can show. */
function intervalFor(series: readonly Listed[]) {
  const times = series.flatMap(({ start, end }) => (start && end ? [Date.parse(start), Date.parse(end)] : []));
  const hours = (Math.max(...times) - Math.min(...times)) / 3_600_000;
  const [every, , word] = INTERVALS.find(([, length]) => hours / length <= MAX_POINTS) ?? (["P1Y", 0, "year"] as const);
  return { every, word };
}

const Plot = (props: { label: string; unit?: string; points: readonly Point[] }) =>
  props.points.some(({ value }) => value !== null) ? (
    <Suspense fallback={<Loading />}>
      <Chart {...props} />
    </Suspense>
  ) : (
    <Empty>It has no numbers to chart.</Empty>
  );

function SeriesChart({ id, series }: { id: string; series: Listed }) {
  const { set, name, count, latest, unit, dataOrigin } = series;
  const [{ every, word }, rolledUp] = [intervalFor([series]), count > MAX_POINTS];
  const query = useQuery(POINTS, { id, set, name, every, timeZone, rolledUp });
  const found = query.data?.entity?.series.find((each) => each.id === series.id);
  const points = useMemo(() => found?.intervals ?? found?.readings?.nodes ?? [], [found]);
  return (
    <QueryPanel title={name} query={query}>
      {() => (
        <>
          {latest?.value != null && (
            <p className="figure">
              <strong>
                {rounded(latest.value)} {unit?.symbol}
              </strong>{" "}
              at {instant(latest.time)}
            </p>
          )}
          <Plot label={name} unit={unit?.symbol} points={points} />
          <p className="note">
            {[set, counted(count, "reading"), dataOrigin?.toLowerCase(), rolledUp && `the mean of each ${word}`]
              .filter(Boolean)
              .join(" · ")}
          </p>
        </>
      )}
    </QueryPanel>
  );
}

function CopChart({ id, series }: { id: string; series: readonly Listed[] }) {
  const { every, word } = intervalFor(series);
  const query = useQuery(COP, { id, every, timeZone });
  const points = query.data?.element?.coefficientOfPerformance ?? [];
  return (
    (query.error || points.length > 0) && (
      <QueryPanel title="Coefficient of performance" query={query}>
        {() => (
          <>
            <Plot label="COP" points={points} />
            <p className="note">
              For each {word}, {[...new Set(points.map(({ basis }) => BASES[basis]))].join(" or ")}.
            </p>
          </>
        )}
      </QueryPanel>
    )
  );
}

export function Series({ id }: { id: string }) {
  const { address, hrefWith } = useAddress();
  const query = useQuery(LIST, { id });
  const showQuery = <ShowQuery query={query} of="Series" />;
  return (
    <Loaded query={query}>
      {({ entity }) => {
        const all = entity?.series ?? [];
        const chosen = all.find((series) => series.id === address.series) ?? all[0];
        if (!chosen)
          return (
            <Panel title="Series" actions={showQuery}>
              <Empty>
                It has no readings. Add them with <code>plenum readings</code> or the <code>readingsAdd</code> mutation.
              </Empty>
            </Panel>
          );
        return (
          <div className="with-side">
            <div className="stack">
              <SeriesChart id={id} series={chosen} />
              <CopChart id={id} series={all} />
            </div>
            <aside aria-label="All series">
              <Panel title="Series" actions={showQuery}>
                <Choices
                  label="Choose a series"
                  look="list"
                  choices={all.map((series) => ({
                    label: series.name,
                    href: hrefWith({ series: series.id }),
                    current: series === chosen,
                  }))}
                />
              </Panel>
            </aside>
          </div>
        );
      }}
    </Loaded>
  );
}
