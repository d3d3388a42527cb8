import { LRUCache } from "lru-cache";
import { allReady, batchesOf, compareText, groupBy, InputError, quoted } from "../../base/index.js";
import { entityNamed, type Reader } from "../../building/index.js";
import { seriesTextOf } from "../../model/index.js";
import { subjectStampOf, subjectsIn, tiesOf } from "../../search/index.js";
import { type LineSeries, type Precision, readHead, readLines, trendUnit } from "../../series/index.js";
import type { Unit } from "../../standard/index.js";
import { type Entity, isUntied, type Project, seriesOfUntied } from "../../store/index.js";
import { mistakeAt, tooManyReadings } from "./mistakes.js";
import type { Recorder } from "./Recorder.js";
import {
  knownSeriesNamed,
  likeliestTarget,
  recordingOf,
  runOf,
  type SeriesTarget,
  seriesTargetOn,
  standardSetFor,
  targetNamed,
} from "./targets.js";
import { checkPointName, targetOfTie } from "./tiePoints.js";

/** Where the readings of one field of one kind of line go. */
interface Route {
  target: SeriesTarget;
  unit: Unit | undefined;
  /** Equal for lines that differ only in how their tags are written or ordered. */
  sender: string;
  text: string;
}

const MOST_ROUTES = 200_000;
const ROUTE_BYTES = 50;
const REFUSED = "INVALID_READINGS";

/**
 * A series that a file or another way in began is joined by its name. One that lines began keeps to its measurement,
 * so that `supply temp=…` and `return temp=…` stay two.
 */
async function targetOfField(
  reader: Reader,
  subject: Entity,
  field: string,
  measurement: string,
  set: string | undefined,
): Promise<SeriesTarget> {
  if (set !== undefined) return likeliestTarget(reader, subject, field, set);
  const known = await knownSeriesNamed(reader, subject, field);
  const open = known.filter(({ added }) => added?.source === undefined && field !== "value");
  const own =
    known.find((series) => series.added?.source === measurement || series.set === measurement) ??
    (open.length === 1 ? open[0] : undefined);
  if (own) return seriesTargetOn(reader, subject, own.set, own.name);
  const standard = known.length ? undefined : standardSetFor(reader, subject, field);
  return { ...(await seriesTargetOn(reader, subject, standard ?? measurement, field)), source: measurement };
}

async function routeOf(reader: Reader, project: Project, { head, field }: LineSeries): Promise<Route> {
  const { measurement, tags } = readHead(head);
  const sorted = [...tags].sort(([a], [b]) => compareText(a, b));
  const routeTo = ({ target, unit }: Pick<Route, "target" | "unit">) => ({
    target,
    unit,
    sender: JSON.stringify([measurement, sorted]),
    text: seriesTextOf(target),
  });
  const [subject, unitText, ties] = [tags.get("subject"), tags.get("unit"), await tiesOf(reader, project.id)];
  if (subject !== undefined) {
    const subjects = await reader.cache.once(`subjects of ${project.id}`, () => subjectsIn(reader, [project]));
    const tied = (await subjects.keysFor(subject)).length ? undefined : ties.get(subject);
    const entity = tied ? await entityNamed(reader, tied.subject, "subject") : await subjects.theOne(subject);
    return routeTo({
      target: await targetOfField(reader, entity, field, measurement, tags.get("set")),
      unit: unitText === undefined ? undefined : trendUnit(unitText),
    });
  }
  const point = checkPointName([measurement, ...sorted.map(([, value]) => value), field].join("."));
  const tie = ties.get(point);
  if (tie) return routeTo(await targetOfTie(reader, tie));
  return routeTo({ target: await targetNamed(reader, seriesOfUntied(project.id, point)), unit: undefined });
}

/** A feed sends the same kinds of line again and again, so their routes are kept until something could change them. */
async function routesOf(reader: Reader, project: Project, series: LineSeries[]): Promise<Route[]> {
  const stamps = await Promise.all(project.revisions.map((revision) => subjectStampOf(reader, revision)));
  const known = await reader.cache.get(`routes ${stamps} ${reader.logState.epoch}`, async () => [
    new LRUCache<string, Route>({ maxSize: MOST_ROUTES, sizeCalculation: () => 1 }),
    MOST_ROUTES * ROUTE_BYTES,
  ]);
  const find = async (each: LineSeries, text: string) => {
    const route = await routeOf(reader, project, each).catch((error) => {
      const isSyntax = error instanceof InputError && error.code === "BAD_USER_INPUT";
      throw mistakeAt(`Line ${each.line}`, error, isSyntax ? "BAD_USER_INPUT" : REFUSED);
    });
    // A key cut from the request's text would keep all of that alive.
    if (route.target.storedUnit !== undefined) known.set(structuredClone(text), structuredClone(route));
    return route;
  };
  const routes: Route[] = [];
  for (const batch of batchesOf(series, 2000)) {
    await reader.budget.pace();
    const found = batch.map((each) => {
      const text = `${each.head} ${each.field}`;
      return known.get(text) ?? find(each, text);
    });
    routes.push(...(await allReady(found)));
  }
  return routes;
}

type Part = LineSeries & Route;

/** InfluxDB would keep such lines apart, so one must not replace the other unseen. */
function checkOneSender(parts: Part[]): void {
  const senders = new Map<number, Part>();
  for (const part of parts) {
    for (const time of part.times) {
      const other = senders.get(time) ?? part;
      senders.set(time, part);
      if (other.sender !== part.sender)
        throw new InputError(
          `Lines ${other.line} and ${part.line} both give ${quoted(part.target.name)} of one subject at ${new Date(time).toISOString()}. Tell them apart with the tag \`set\`.`,
          REFUSED,
        );
    }
  }
}

async function checkRoomForPoints(reader: Reader, project: Project, targets: SeriesTarget[]): Promise<void> {
  const fresh = targets.filter((target) => target.storedUnit === undefined && isUntied(target));
  const limit = reader.limits.untiedPoints;
  if (fresh.length && fresh.length + (await reader.reads.untiedSeries(project.id)).length > limit)
    throw new InputError(
      `A project may have ${limit} points that are tied to nothing (PLENUM_MAX_UNTIED_POINTS), and ${quoted(fresh.at(-1)?.name ?? "")} would be one too many. Tie or forget some.`,
      "LIMIT_EXCEEDED",
    );
}

/** Stores all lines or none. */
export async function addLines(
  reader: Reader,
  recorder: Recorder,
  id: string,
  text: string,
  precision: Precision,
): Promise<void> {
  const limit = reader.limits.readings;
  const { series, skipped, count } = await readLines(text, precision, limit, reader.budget);
  if (count > limit) throw tooManyReadings(limit);
  for (const field of skipped)
    reader.notices.add("SKIPPED", () => `The field ${quoted(field)} holds text, which is no reading.`);
  await recorder.record(reader, async () => {
    const project = reader.project(id);
    if (!project)
      throw new InputError(`There is no project ${quoted(id)}. The bucket is the project's name.`, "NOT_FOUND");
    const routes = await routesOf(reader, project, series);
    const bySeries = groupBy(
      series.map((each, index): Part => Object.assign(each, routes[index])),
      (part) => part.text,
    );
    const made = [...bySeries.values()].map((parts) => {
      if (parts.length > 1) checkOneSender(parts);
      const { target } = parts[0] as Part;
      return [target, runOf(target, parts, (error, { line }) => mistakeAt(`Line ${line}`, error, REFUSED))] as const;
    });
    const targets = made.map(([target]) => target);
    await checkRoomForPoints(reader, project, targets);
    return recordingOf(made, undefined);
  });
}
