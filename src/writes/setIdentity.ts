import { InputError, quoted } from "../base/index.js";
import { entityNamed, type Reader } from "../building/index.js";
import { parseEntityId, projectOf } from "../identity/index.js";
import type { Importer } from "./imports/index.js";

/** What hangs on an id stays with it, so the caller is told of what the entity no longer shows. */
async function noticeLeftBehind(reader: Reader, id: string): Promise<void> {
  const [series, { links, rulings }] = await Promise.all([
    reader.reads.addedSeries(id),
    reader.reads.additions(projectOf(id)),
  ]);
  const project = reader.project(projectOf(id));
  const edits = project ? (await reader.editLogOf(project)).inForceOn(id, project.editVersion ?? 0) : [];
  const left = {
    edits: edits.length,
    series: series.length,
    "added links": links.filter(({ from, to }) => from === id || to === id).length,
    "location matches": rulings.filter(({ a, b }) => a === id || b === id).length,
  };
  const listed = Object.entries(left).flatMap(([what, count]) => (count ? `${what}: ${count}` : []));
  if (listed.length)
    reader.notices.add(
      "LEFT_BEHIND",
      () => `These stay with ${quoted(id)}, and show again when an entity has that id: ${listed.join(", ")}.`,
    );
}

/** Gives the entity's id from now on. */
export async function setIdentity(reader: Reader, importer: Importer, id: string, was: string | null): Promise<string> {
  const entity = await entityNamed(reader, id, "entity");
  const revision = reader.revisionOf(entity.key);
  if (!reader.isCurrent(revision))
    throw new InputError("`entity` must be of the current revision; an earlier one never changes.", "BAD_USER_INPUT", [
      "entity",
    ]);
  const former = was === null ? null : parseEntityId(was);
  if (was !== null && former?.modelId !== revision.modelId)
    throw new InputError(
      `\`was\` must be an id of the model ${revision.modelId}; got ${quoted(was)}.`,
      "BAD_USER_INPUT",
      ["was"],
    );
  const { ruledId } = await importer.rule(revision, { id: entity.localId, was: former?.localId ?? null });
  if (ruledId && was !== null) await noticeLeftBehind(reader, reader.lastingIdOf(entity));
  return `${revision.modelId}/${ruledId ?? entity.localId}`;
}
