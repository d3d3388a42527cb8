import type { ControlPoint, PageArgs } from "../search/index.js";
import { noticeUnknownProject, pointsOf, rankedList, suggestionsFor } from "../search/index.js";
import { seriesOf } from "../series/index.js";
import type { Context, Fields } from "./context.js";

export async function pointList(
  _: unknown,
  args: PageArgs & { project: string; mapped?: boolean | null },
  { reader }: Context,
) {
  const { project, mapped } = args;
  noticeUnknownProject(reader, project);
  const points = reader.may.mayRead(project) ? await pointsOf(reader, project) : [];
  return rankedList(
    () => ["points", project, mapped ?? null],
    args,
    points.filter(({ tie }) => mapped == null || mapped === Boolean(tie)),
    ({ point }) => point,
  );
}

const controlPoint: Fields<ControlPoint> = {
  subject: ({ tie }, _, { reader }) => tie && reader.entityById(tie.subject),
  async series({ tie }, _, { reader }) {
    const subject = tie && (await reader.entityById(tie.subject));
    return subject && (await seriesOf(reader, subject)).find(({ set, name }) => set === tie.set && name === tie.name);
  },
  suggestions: async ({ project, point }, _, { reader }) =>
    reader.entities(await suggestionsFor(reader, project, point)),
  untiedLatest: ({ kept }) => kept && { time: kept.end, value: kept.last, values: [kept.last] },
};

export const pointFields = { ControlPoint: controlPoint };
