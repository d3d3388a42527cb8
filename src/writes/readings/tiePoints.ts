import { groupBy, mistakeIn, quoted } from "../../base/index.js";
import { entityNamed, type Reader } from "../../building/index.js";
import { projectOf } from "../../identity/index.js";
import { seriesTextOf } from "../../model/index.js";
import { tiesOf } from "../../search/index.js";
import { subjectOf } from "../../series/index.js";
import { parseUnit, type Unit } from "../../standard/index.js";
import { moveSeries, type SeriesMove, seriesOfUntied, type Tie, writeTies } from "../../store/index.js";
import { cutSeriesNamed } from "./deleteReadings.js";
import { checkEach, mistakeInItem } from "./mistakes.js";
import type { Recorder } from "./Recorder.js";
import { converterFor, likeliestTarget, type SeriesTarget, targetNamed, unitOfTarget } from "./targets.js";

export interface PointInput {
  point: string;
  subject?: string | null;
  set?: string | null;
  name?: string | null;
  unit?: string | null;
}

interface CheckedTie {
  point: string;
  /** Undefined to untie. */
  tie?: Tie;
  move?: SeriesMove;
}

const MAX_POINT_NAME = 500;

export function checkPointName(point: string): string {
  if (!point.trim() || point.length > MAX_POINT_NAME || point.includes("\0"))
    throw mistakeIn("point", `A point's name must have 1 to ${MAX_POINT_NAME} characters; got ${quoted(point)}.`);
  return point;
}

function checkProject(reader: Reader, project: string): void {
  if (!reader.project(project)) throw mistakeIn("project", `There is no project ${quoted(project)}.`, "NOT_FOUND");
}

async function checkedTie(reader: Reader, project: string, input: PointInput): Promise<CheckedTie> {
  const point = checkPointName(input.point);
  if (input.subject == null) return { point };
  const entity = await subjectOf(reader, await entityNamed(reader, input.subject, "subject"));
  if (projectOf(input.subject) !== project)
    throw mistakeIn("subject", `The subject is not in ${project}.`, "DIFFERENT_PROJECTS");
  const name = input.name ?? point.split(/[./:|]/).findLast((part) => part.trim()) ?? point;
  const target = await likeliestTarget(reader, entity, name, input.set ?? undefined);
  const from = seriesOfUntied(project, point);
  const [kept] = await reader.reads.addedSeries(from.subject);
  const given = input.unit == null ? undefined : parseUnit(input.unit);
  const units = [kept?.unit ?? undefined, given];
  const unit = unitOfTarget(target, units);
  for (const each of units) converterFor(target, each, unit);
  const to = { subject: target.subject, set: target.set, name: target.name };
  return {
    point,
    tie: { project, point, ...to, unit: given?.symbol },
    move: kept && { from, to, unit: kept.unit ?? given ?? target.shownUnit ?? unit },
  };
}

/** Two points on one series would overwrite each other unseen. */
function checkEachSeriesHasOnePoint(before: ReadonlyMap<string, Tie>, checked: CheckedTie[]): void {
  const named = groupBy(checked, ({ point }) => point);
  const feeders = new Map(
    [...before.values()].filter(({ point }) => !named.has(point)).map((tie) => [seriesTextOf(tie), tie.point]),
  );
  const mistakes = checked.flatMap((each, position) => {
    const { point, tie } = each;
    const other = tie && feeders.get(seriesTextOf(tie));
    if (tie) feeders.set(seriesTextOf(tie), other ?? point);
    const problem =
      named.get(point)?.[0] !== each
        ? `${quoted(point)} is named twice.`
        : other && `The point ${quoted(other)} feeds that series already. Untie it, or name another series.`;
    const field = named.get(point)?.[0] === each ? "name" : "point";
    return problem ? [mistakeInItem("points", position, mistakeIn(field, problem, "CONFLICT"))] : [];
  });
  if (mistakes.length) throw new AggregateError(mistakes);
}

/** Throws an AggregateError of every item's mistake. */
export async function checkTies(reader: Reader, project: string, inputs: PointInput[]): Promise<CheckedTie[]> {
  checkProject(reader, project);
  const checked = await checkEach("points", inputs, (input) => checkedTie(reader, project, input));
  checkEachSeriesHasOnePoint(await tiesOf(reader, project), checked);
  return checked;
}

/** What a point sent while it was untied moves to its series. What it sent while it was tied stays where it went. */
export function tiePoints(reader: Reader, recorder: Recorder, project: string, inputs: PointInput[]): Promise<void> {
  return recorder.reshape(reader, async () => {
    const checked = await checkTies(reader, project, inputs);
    const ties = checked.map(({ point, tie }) => tie ?? { project, point });
    const moves = checked.flatMap(({ move }) => move ?? []);
    return async (run) => {
      await writeTies(run, ties);
      await moveSeries(run, moves);
    };
  });
}

/** Drops untied points with their readings, and gives how many readings those were. */
export function forgetPoints(reader: Reader, recorder: Recorder, project: string, points: string[]): Promise<number> {
  return recorder.reshape(reader, async () => {
    checkProject(reader, project);
    const series = points.map((point) => seriesOfUntied(project, point));
    return (run) => cutSeriesNamed(run, series);
  });
}

export async function targetOfTie(reader: Reader, tie: Tie): Promise<{ target: SeriesTarget; unit: Unit | undefined }> {
  return { target: await targetNamed(reader, tie), unit: tie.unit === undefined ? undefined : parseUnit(tie.unit) };
}
