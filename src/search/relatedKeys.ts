import { type EntityKey, entityKeyOf, groupBy } from "../base/index.js";
import type { LinkColumn, ProjectView, Reader } from "../building/index.js";
import { acrossRevisions, incomingIn, outgoingIn, revisionsAmong } from "../building/index.js";
import { PLACE_LEVELS } from "../model/index.js";
import type { Revision } from "../store/index.js";
import type { EdgeRelation, PlaceRelation } from "./filter/index.js";

/** The hosts of openings and the openings of doors, as their file's relationships give them. */
const hostedIn = (reader: Reader, revisions: readonly Revision[]) =>
  acrossRevisions(revisions, async (revision) => {
    const hosting = (await reader.fileData(revision, "relatedEdges")).filter(([, role]) => role === null);
    const byHost = groupBy(hosting, ([, , host]) => host);
    return (ordinal) =>
      byHost.get(ordinal)?.flatMap(([, , , hosted]) => hosted.map((each) => entityKeyOf(revision.key, each))) ?? [];
  });

/** The entities whose type, container, whole and so on is one of some targets. A key may come twice. */
export async function keysRelatedTo(
  reader: Reader,
  targets: readonly EntityKey[],
  relation: EdgeRelation,
): Promise<EntityKey[]> {
  const revisions = revisionsAmong(reader, targets);
  const forward = (name: LinkColumn) => outgoingIn(reader, revisions, name);
  const backward = (name: LinkColumn) => incomingIn(reader, revisions, name);
  const steps = await Promise.all(
    {
      type: () => [backward("type")],
      container: () => [backward("container")],
      system: () => [backward("groups")],
      group: () => [backward("groups")],
      part: () => [backward("parts")],
      parent: () => [forward("parts"), forward("ports")],
      within: () => [forward("parts"), forward("ports"), backward("container"), hostedIn(reader, revisions)],
    }[relation](),
  );
  const next = (key: EntityKey) => steps.flatMap((step) => step(key));
  await reader.budget.pace(targets.length);
  if (relation !== "within") return targets.flatMap(next);
  const found = new Set(targets.filter((key) => next(key).length));
  for (const key of found) for (const inner of next(key)) found.add(inner);
  return [...found];
}

/** Of some locations that a view holds: what is in them, or has one of them as its room, storey, building or site. */
export async function keysPlacedIn(
  view: ProjectView,
  locations: readonly EntityKey[],
  relation: PlaceRelation,
): Promise<EntityKey[]> {
  if (relation === "location") return view.everythingIn(locations).then((all) => all.others.concat(all.locations));
  const whereabouts = await view.whereabouts();
  const { places } = whereabouts;
  const ofLevel = locations.filter((key) => places.kindOf(key) === PLACE_LEVELS[relation]);
  const wanted = new Set<EntityKey | undefined>(ofLevel.flatMap((key) => places.copiesOf(key)));
  const contents = (await view.contentsOf(ofLevel)).filter((key) => wanted.has(whereabouts.locate(key, relation)));
  return contents.concat(places.inside(ofLevel, true));
}
