import { projectOf } from "../../identity/index.js";
import { concatenated, readingsOf, type SeriesName } from "../../model/index.js";
import { converter, type Unit } from "../../standard/index.js";
import type { Run } from "../connection/index.js";
import type { Database } from "../Database.js";
import { cutSeries, readingsInChunks } from "./cutSeries.js";
import { seriesKeyOf, storedSeries } from "./series.js";
import { lockSeries, writeHeads, writeSeries } from "./writeSeries.js";

/** Says which series a control system's point feeds. */
export interface Tie extends SeriesName {
  project: string;
  point: string;
  /** That of the point's readings. */
  unit?: string;
}

/** No entity has such an id. */
export const untiedPrefixOf = (project: string): string => `${project}//`;

/** The series that keeps a point's readings while it is tied to nothing. */
export const seriesOfUntied = (project: string, point: string): SeriesName => ({
  subject: untiedPrefixOf(project) + point,
  set: "",
  name: point,
});

export const isUntied = ({ subject }: SeriesName): boolean => subject.startsWith(untiedPrefixOf(projectOf(subject)));

export const readTies = async (database: Database, project: string): Promise<Tie[]> =>
  (await database.read<{ tie: Tie }>("ties/read", { project })).map(({ tie }) => tie);

export const writeTies = (run: Run, rows: (Tie | Pick<Tie, "project" | "point">)[]) => run("ties/write", { rows });

export interface SeriesMove {
  from: SeriesName;
  to: SeriesName;
  /** That of the readings, and of a series that they begin. */
  unit: Unit | null;
}

/** Moves all readings, and removes the series that they leave. Each series may be named once. */
export async function moveSeries(run: Run, moves: SeriesMove[]): Promise<void> {
  const keys = moves.map(({ from }) => seriesKeyOf(from));
  const sources = await storedSeries(run, keys);
  const filled = moves.flatMap((move) => {
    const source = sources.get(seriesKeyOf(move.from));
    return source ? [{ ...move, source }] : [];
  });
  const targets = filled.map(({ to }) => to);
  const olds = await lockSeries(run, targets);
  const whole = filled.filter((_, index) => !olds[index]);
  await run("series/hand-over-chunks", {
    rows: whole.map(({ from, to }) => ({ from: seriesKeyOf(from), to: seriesKeyOf(to) })),
  });
  await writeHeads(
    run,
    whole.flatMap(({ from, to: { subject, set, name }, unit, source }) => {
      const head = { ...source.head, subject, set, name, unit };
      return [[from, null] as const, [head, head] as const];
    }),
  );
  for (const [index, { to, unit, source }] of filled.entries()) {
    const old = olds[index];
    if (!old) continue;
    const { tail } = source.head;
    const { times, values } = concatenated([
      ...(await readingsInChunks(run, source.chunks)),
      readingsOf(tail.times, tail.values),
    ]);
    const readings = { times, values: values.map(converter(unit, old.unit)) };
    await writeSeries(run, [{ names: to, old, filing: { unit: old.unit, readings } }]);
    await cutSeries(run, source, -Infinity, Infinity);
  }
}
