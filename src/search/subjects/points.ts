import { compareText } from "../../base/index.js";
import type { Reader } from "../../building/index.js";
import type { AddedSeries, Tie } from "../../store/index.js";

/** A point that is tied, or has sent readings. */
export interface ControlPoint {
  project: string;
  point: string;
  tie?: Tie;
  /** What it sent while it was tied to nothing. */
  kept?: AddedSeries;
}

/** By the point's name. */
export const tiesOf = (reader: Reader, project: string): Promise<Map<string, Tie>> =>
  reader.cache.get(`ties ${project} ${reader.logState.epoch}`, async () => {
    const ties = await reader.reads.ties(project);
    return [new Map(ties.map((tie) => [tie.point, tie])), ties.length * 500];
  });

/** By name. */
export function pointsOf(reader: Reader, project: string): Promise<ControlPoint[]> {
  return reader.cache.once(`points ${project}`, async () => {
    const [ties, untied] = await Promise.all([tiesOf(reader, project), reader.reads.untiedSeries(project)]);
    const points: ControlPoint[] = [
      ...[...ties].map(([point, tie]) => ({ project, point, tie })),
      ...untied.filter(({ name }) => !ties.has(name)).map((kept) => ({ project, point: kept.name, kept })),
    ];
    return points.sort((a, b) => compareText(a.point, b.point));
  });
}
