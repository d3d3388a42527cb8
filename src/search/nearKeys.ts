import type { EntityKey } from "../base/index.js";
import type { ByKey, ProjectView, Reader } from "../building/index.js";
import { entityNamed, keysOfRevision, kindsIn, revisionsAmong, shapeColumn, viewFrom } from "../building/index.js";
import { projectOf } from "../identity/index.js";
import { type Box, boxAt, boxIn, gapBetween, labelOf } from "../model/index.js";
import type { Revision } from "../store/index.js";

/** A port has no body, and counts as the point where it is. */
async function boxesIn(reader: Reader, revisions: readonly Revision[]): Promise<ByKey<Box | null>> {
  const [boxOf, originOf, kindOf] = await Promise.all([
    shapeColumn(reader, revisions, "boxes"),
    shapeColumn(reader, revisions, "origins"),
    kindsIn(reader, revisions),
  ]);
  return (key) => {
    const origin = kindOf(key) === "Port" ? originOf(key) : null;
    return boxOf(key) ?? (origin && boxAt(origin));
  };
}

/** The entity that a `near` filter names, or the first of its copies that has a box. It is noticed if none has. */
export async function anchorOf(
  reader: Reader,
  id: string,
): Promise<{ key: EntityKey; box: Box; copies: readonly EntityKey[] } | undefined> {
  const entity = await entityNamed(reader, id, "near.entity");
  const view = viewFrom(reader, entity.key);
  const [shared, places] = await Promise.all([view.sharedElements(), view.places()]);
  const copies = shared.get(entity.key) ?? places.copiesOf(entity.key);
  const boxOf = await boxesIn(reader, revisionsAmong(reader, copies));
  const key = [entity.key, ...copies].find((copy) => boxOf(copy));
  if (key !== undefined) return { key, box: boxOf(key) as Box, copies };
  reader.notices.add("NO_BOX", () => `${labelOf(entity)} has no box, so nothing is near it.`);
  return undefined;
}

/** The other entities of a view whose boxes are within a distance of an entity's. Other projects have other axes. */
export async function keysNear(
  reader: Reader,
  view: ProjectView,
  { id, metres }: { id: string; metres: number },
): Promise<EntityKey[]> {
  const anchor = projectOf(id) === view.project.id ? await anchorOf(reader, id) : undefined;
  if (!anchor) return [];
  const boxOf = await boxesIn(reader, view.revisions);
  const found: EntityKey[] = [];
  for (const revision of view.revisions) {
    const around = boxIn(view.axesBetween(reader.revisionOf(anchor.key), revision), anchor.box);
    for (const key of await keysOfRevision(reader, revision)) {
      const box = boxOf(key);
      if (box && gapBetween(box, around) <= metres + 1e-9 && !anchor.copies.includes(key)) found.push(key);
    }
  }
  return found;
}
