import type { ResultOf } from "gql.tada";
import { useMemo } from "react";
import { useAddress } from "../address";
import { COPIES, graphql } from "../api/graphql";
import { useLiveReadings } from "../api/useLiveReadings";
import { type Query, type Rows, useAllPages, useQuery } from "../api/useQuery";
import { classLabel, count, instant, rounded } from "../words";
import {
  type Amount,
  COLOURS,
  EQUIPMENT,
  type Marks,
  marksByAmount,
  marksById,
  marksByKind,
  NO_MARKS,
  ONLY_SOME,
} from "./marks";
import type { Viewpoint } from "./useViewpoint";

const KINDS = graphql(`query ColourByKind($filter: EntityFilter, $after: String) {
  elements(filter: $filter, first: 1000, after: $after) { pageInfo { hasNextPage endCursor } nodes { id ifcClass sameAs { id } systems { name } } }
}`);
const VALUES = graphql(
  `query ColourByProperty($filter: EntityFilter, $set: String, $name: String!, $after: String) {
  entities(filter: $filter, first: 1000, after: $after) {
    pageInfo { hasNextPage endCursor } nodes { ...Copies property(set: $set, name: $name) { text si } }
  }
}`,
  [COPIES],
);
const READINGS = graphql(
  `query ColourByReading($filter: EntityFilter, $name: String, $after: String) {
  entities(filter: $filter, first: 500, after: $after) {
    pageInfo { hasNextPage endCursor }
    nodes { ...Copies ifcClass series(name: $name) { unit { symbol factor offset } latest { time value } } ... on Element { space { ...Copies } } }
  }
}`,
  [COPIES],
);
const FAILURES = graphql(
  `query ColourByRequirement($project: ID!, $set: String) {
  project(id: $project) { requirements(name: $set) { specifications { name failures(first: 1000) { totalCount nodes { entity { ...Copies } } } } } }
}`,
  [COPIES],
);

export interface Colouring {
  marks: Marks;
  query?: Query<unknown>;
}

/** `marksOf` must not change from one render to the next. */
function useMarks<Row>(query: Query<Rows<Row>>, marksOf: (rows: Row[]) => Marks): Colouring {
  const { data } = query;
  const marks = useMemo(() => {
    if (!data) return NO_MARKS;
    const made = marksOf(data.rows);
    const remark = !data.isWhole ? ONLY_SOME : data.rows.length ? made.remark : "Nothing here has that.";
    return { ...made, remark };
  }, [data, marksOf]);
  return { marks, query };
}

type RowOf<Document, List extends keyof ResultOf<Document>> = ResultOf<Document>[List] extends { nodes: (infer Row)[] }
  ? Row
  : never;

const byClass = (rows: RowOf<typeof KINDS, "elements">[]) =>
  marksByKind(rows.map((element) => [element, classLabel(element.ifcClass)]));

const bySystem = (rows: RowOf<typeof KINDS, "elements">[]) =>
  marksByKind(
    rows.map((element) => [
      element,
      element.systems.length > 1 ? "Several systems" : element.systems[0]?.name || "Unnamed",
    ]),
  );

function byValue(rows: RowOf<typeof VALUES, "entities">[]): Marks {
  const values = rows.flatMap((thing) =>
    thing.property?.text ? { thing, size: thing.property.si, text: thing.property.text } : [],
  );
  return values.every((value): value is typeof value & Amount => value.size !== null)
    ? marksByAmount(values)
    : marksByKind(values.map(({ thing, text }) => [thing, text]));
}

function byReading(rows: RowOf<typeof READINGS, "entities">[]): Marks {
  const latest = rows.flatMap((thing) => {
    const [series] = thing.series.toSorted((a, b) => (b.latest?.time ?? "").localeCompare(a.latest?.time ?? ""));
    const { value, time } = series?.latest ?? {};
    if (value == null || !time) return [];
    const unit = series?.unit;
    const amount = {
      size: value * (unit?.factor ?? 1) + (unit?.offset ?? 0),
      text: `${rounded(value)} ${unit?.symbol ?? ""}`.trim(),
      time,
    };
    // A sensor speaks for its room, and a pump does not.
    const room = thing.ifcClass === "IfcSensor" && "space" in thing && thing.space;
    return [thing, ...(room ? [room] : [])].map((each) => ({ ...amount, thing: each }));
  });
  const times = latest.map(({ time }) => time).sort();
  const [oldest, newest] = [times[0], times.at(-1)].map((time) => time && instant(time));
  return {
    ...marksByAmount(latest),
    remark:
      oldest &&
      `Read ${oldest === newest ? oldest : `between ${oldest} and ${newest}`}. New readings show as they come.`,
  };
}

function useFailures(project: string, set: string | undefined, position: number): Colouring {
  const query = useQuery(FAILURES, set ? { project, set } : undefined);
  const failures = query.data?.project?.requirements[0]?.specifications[position]?.failures;
  const marks = useMemo((): Marks => {
    if (!failures) return NO_MARKS;
    const mark = { colour: COLOURS.act, note: "Fails" };
    return {
      byId: marksById(failures.nodes.flatMap(({ entity }) => (entity ? [[entity, mark] as const] : []))),
      legend: [{ colour: mark.colour, label: `Fails (${count(failures.totalCount)} in the project)` }],
      remark: failures.totalCount > failures.nodes.length ? ONLY_SOME : undefined,
    };
  }, [failures]);
  return { marks, query };
}

/** As the address says: `colour`, and with it `set` and `name`. */
export function useColouring({ project, filter }: Viewpoint): Colouring {
  const { colour, set, name } = useAddress().address;
  const when = <Variables>(wanted: string, variables: Variables) =>
    filter && colour === wanted ? variables : undefined;
  const elements = (data: ResultOf<typeof KINDS>) => data.elements;
  const property = name
    ? when("property", { set, name, filter: { ...filter, properties: [{ set, name, exists: true }] } })
    : undefined;
  const readings = useAllPages(
    READINGS,
    name ? when("reading", { name, filter: { ...filter, series: { name } } }) : undefined,
    (data) => data.entities,
  );
  useLiveReadings(project, when("reading", name), readings.retry);
  const colourings: Record<string, Colouring> = {
    class: useMarks(
      useAllPages(KINDS, when("class", { filter: { ...filter, classes: EQUIPMENT } }), elements),
      byClass,
    ),
    system: useMarks(useAllPages(KINDS, when("system", { filter: { ...filter, system: {} } }), elements), bySystem),
    property: useMarks(
      useAllPages(VALUES, property, (data) => data.entities),
      byValue,
    ),
    reading: useMarks(readings, byReading),
    requirement: useFailures(project, when("requirement", set), Number(name)),
  };
  return colourings[colour ?? ""] ?? { marks: NO_MARKS };
}
