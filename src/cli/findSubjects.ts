import { foldCase, groupBy, InputError, quoted, unique } from "../base/index.js";
import type { CsvSeries } from "../series/index.js";
import type { Client } from "./Client.js";

export interface SubjectOptions {
  project?: string;
  model?: string;
  by?: "id" | "globalId" | "tag" | "name";
  subject?: string;
  set?: string;
  name?: string;
}

interface Subject {
  id: string;
  globalId: string;
  name: string | null;
  tag?: string | null;
  ifcClass: string;
  series: { set: string; name: string }[];
}

const SUBJECTS = `query ($filter: EntityFilter, $after: String) {
  entities(filter: $filter, first: 1000, after: $after) {
    pageInfo { hasNextPage endCursor }
    nodes { id globalId name ifcClass ... on Element { tag } series { set name } }
  }
}`;
const STANDARD_SETS = `query ($name: String!) { ifcClass(name: $name) { propertySets { name templateType properties { name } } } }`;
type StandardSets = {
  ifcClass: { propertySets: { name: string; templateType: string; properties: { name: string }[] }[] } | null;
};

const DEFAULT_SET = "Readings";

/** The ways to read a series' names as a subject and the rest; `CMP-1.InputPower` may be cut at any sign, the last first. */
function readingsOfNames(
  { subject, name }: CsvSeries,
  options: SubjectOptions,
): [subject: string, rest: string | undefined][] {
  const given = subject ?? options.subject;
  if (given) return [[given, name ?? options.name]];
  const cuts = [...(name ?? "").matchAll(/\s+-\s+|\s*[./:|]\s*|[\s_]+/g)].reverse();
  const whole: [string, string][] = options.name && name ? [[name, options.name]] : [];
  return [
    ...whole,
    ...cuts.map((cut): [string, string] => [cut.input.slice(0, cut.index), cut.input.slice(cut.index + cut[0].length)]),
  ];
}

async function candidatesNamed(
  client: Client,
  texts: string[],
  { project, model }: SubjectOptions,
): Promise<Subject[]> {
  const or = [{ ids: texts }, { globalIds: texts }, { tag: { in: texts } }, { name: { in: texts } }];
  const found: Subject[] = [];
  for (let after: string | null = null, more = true; more; ) {
    type Page = { entities: { nodes: Subject[]; pageInfo: { hasNextPage: boolean; endCursor: string } } };
    const { entities }: Page = await client.ask(SUBJECTS, {
      filter: { project, or, not: { classes: ["IfcTypeObject"] } },
      after,
    });
    found.push(...entities.nodes);
    [after, more] = [entities.pageInfo.endCursor, entities.pageInfo.hasNextPage];
  }
  return found.filter(({ id }) => !model || id.startsWith(`${model}/`) || id.split("/")[1] === model);
}

/** Gives each series of a file its subject's id, its set and its name. */
export async function findSubjects(
  client: Client,
  all: CsvSeries[],
  options: SubjectOptions,
): Promise<(CsvSeries & { subject: string; set: string; name: string })[]> {
  const candidates = await candidatesNamed(
    client,
    unique(all.flatMap((series) => readingsOfNames(series, options).map(([text]) => text))),
    options,
  );
  const indexes = new Map(
    (["id", "globalId", "tag", "name"] as const).map((field) => [
      field,
      groupBy(candidates, (subject) => foldCase(subject[field] ?? "")),
    ]),
  );
  function subjectsNamed(text: string): Subject[] {
    if (!text) return [];
    const fields = options.by ? [options.by] : [...indexes.keys()];
    const found = fields.flatMap(
      (field) =>
        indexes
          .get(field)
          ?.get(foldCase(text))
          ?.map((subject) => ({ subject, exact: subject[field] === text })) ?? [],
    );
    return unique(
      (found.some(({ exact }) => exact) ? found.filter(({ exact }) => exact) : found).map(({ subject }) => subject),
    );
  }

  const standard = new Map<string, Promise<StandardSets>>();
  /** The set that the subject already has this series in, else the standard's for its class. */
  async function setFor({ ifcClass, series }: Subject, name: string, line: number): Promise<string> {
    const sets = unique(series.filter((known) => known.name === name).map(({ set }) => set));
    if (sets.length > 1)
      throw new InputError(
        `Row ${line}: ${quoted(name)} is a series in both ${sets.join(" and ")}. Pass --set, or add a Set column.`,
      );
    if (sets[0]) return sets[0];
    if (!standard.has(ifcClass)) standard.set(ifcClass, client.ask(STANDARD_SETS, { name: ifcClass }));
    const fitting = (await standard.get(ifcClass))?.ifcClass?.propertySets.filter(
      (set) =>
        set.templateType === "PSET_PERFORMANCEDRIVEN" && set.properties.some((property) => property.name === name),
    );
    return fitting?.length === 1 && fitting[0] ? fitting[0].name : DEFAULT_SET;
  }

  const named = [];
  for (const series of all) {
    const [text, rest] = readingsOfNames(series, options).find(([candidate]) => subjectsNamed(candidate).length) ?? [];
    const [subject, ...others] = subjectsNamed(text ?? "");
    if (!text || !subject) {
      const written = quoted(series.subject ?? options.subject ?? series.name ?? "");
      throw new InputError(
        `Row ${series.line}: ${written} names nothing by id, GlobalId, tag or name. Head a column as CMP-1.InputPower, add a Subject column, or pass --subject.`,
      );
    }
    if (others.length) {
      const ids = [subject, ...others]
        .slice(0, 3)
        .map(({ id }) => id)
        .join(", ");
      throw new InputError(
        `Row ${series.line}: ${quoted(text)} could be any of ${others.length + 1} (${ids}). Pass --project, --model or --by, or use the id.`,
      );
    }
    if (!rest) throw new InputError(`Row ${series.line}: the series has no name. Add a Series column, or pass --name.`);
    const [, ownSet, written = rest] = (!series.set && /^([^\s./:|]+)[./:|](.+)$/.exec(rest)) || [];
    // Another letter case must not start a second series beside the one that is there.
    const alike = subject.series.filter((known) => foldCase(known.name) === foldCase(written));
    const name = alike.some((known) => known.name === written) ? written : (alike[0]?.name ?? written);
    named.push({
      ...series,
      subject: subject.id,
      name,
      set: series.set ?? ownSet ?? options.set ?? (await setFor(subject, name, series.line)),
    });
  }
  return named;
}
