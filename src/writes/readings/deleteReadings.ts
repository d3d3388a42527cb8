import { mistakeIn, quoted, unique } from "../../base/index.js";
import type { Reader } from "../../building/index.js";
import { parseEntityId, projectOf } from "../../identity/index.js";
import type { SeriesName } from "../../model/index.js";
import { parseSeriesId, type Span, seriesOf } from "../../series/index.js";
import { cutSeries, type Run, seriesKeyOf, storedSeries } from "../../store/index.js";
import type { Recorder } from "./Recorder.js";
import { targetNamed } from "./targets.js";

/** Gives how many there were. */
export async function cutSeriesNamed(
  run: Run,
  names: readonly SeriesName[],
  from = -Infinity,
  to = Infinity,
): Promise<number> {
  let count = 0;
  for (const stored of (await storedSeries(run, unique(names.map(seriesKeyOf)))).values())
    count += await cutSeries(run, stored, from, to);
  return count;
}

/** Only added readings; those of a file stay. The subject may have left its model. */
export function deleteReadings(reader: Reader, recorder: Recorder, id: string, span: Span): Promise<number> {
  if (span.from != null && span.to != null && span.from > span.to)
    throw mistakeIn("from", "`from` is later than `to`.");
  return recorder.reshape(reader, async () => {
    const parsed = parseSeriesId(id);
    const { modelId, localId } = parseEntityId(parsed?.subject ?? "") ?? {};
    const names = parsed && { ...parsed, subject: `${modelId}/${localId}` };
    const target = names && reader.may.mayRead(projectOf(id)) ? await targetNamed(reader, names) : undefined;
    const entity = target && (await reader.entityById(target.subject));
    const isKnown =
      target?.storedUnit !== undefined ||
      (entity && (await seriesOf(reader, entity)).some(({ set, name }) => set === names?.set && name === names.name));
    if (!names || !isKnown) throw mistakeIn("series", `No series has the id ${quoted(id)}.`, "NOT_FOUND");
    return (run) => cutSeriesNamed(run, names.isRepeat ? [] : [names], span.from ?? undefined, span.to ?? undefined);
  });
}
