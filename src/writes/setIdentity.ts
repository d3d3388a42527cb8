import { mistakeIn, quoted } from "../base/index.js";
import { editsMadeOn, entityNamed, isShown, type Reader, viewOfProject } from "../building/index.js";
import { parseEntityId, projectOf } from "../identity/index.js";
import { keyOfEdit } from "./commits/index.js";
import type { Importer } from "./imports/index.js";

/** What hangs on an id stays with it, so the caller is told of what the entity no longer shows. */
async function noticeLeftBehind(reader: Reader, id: string): Promise<void> {
  const project = reader.projectOrEmpty(projectOf(id));
  const view = viewOfProject(reader, project);
  const [series, links, matches] = await Promise.all([reader.reads.addedSeries(id), view.addedLinks(), view.matches()]);
  const edits = await editsMadeOn(reader, project, await keyOfEdit(reader, { entityId: id }));
  const left = {
    edits: edits.length,
    series: series.length,
    "added links": links.filter(({ from, to }) => from === id || to === id).length,
    "location matches": matches.filter(({ a, b }) => a === id || b === id).length,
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
  if (!isShown(revision))
    throw mistakeIn("entity", "`entity` must be of the current revision; an earlier one never changes.");
  const former = was === null ? null : parseEntityId(was);
  if (was !== null && former?.modelId !== revision.modelId)
    throw mistakeIn("was", `\`was\` must be an id of the model ${revision.modelId}; got ${quoted(was)}.`);
  const override = { id: entity.localId, was: former?.localId ?? null };
  const order = { heading: { kind: "IMPORT", by: reader.may.signer } } as const;
  const { newId } = await importer.setIdentity(revision, override, order);
  if (newId && was !== null) await noticeLeftBehind(reader, reader.lastingIdOf(entity));
  return `${revision.modelId}/${newId ?? entity.localId}`;
}
