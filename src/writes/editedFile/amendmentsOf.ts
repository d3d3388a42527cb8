import {
  ascendingKeys,
  batchesOf,
  type EntityKey,
  ordinalOf,
  revisionKeyOf,
  type Soon,
  whenReady,
} from "../../base/index.js";
import { type Edit, type Reader, setsDiffering, viewOf } from "../../building/index.js";
import { EDITABLE_TEXTS, type TextAttribute } from "../../model/index.js";
import type { Amendment, ReportUnwritten, Unwritten } from "../../read/index.js";
import type { Entity, Revision } from "../../store/index.js";

const BATCH_ENTITIES = 2000;

/** How the view's entities differ from those of a current revision's file, and the edits that this file has no place for. */
export async function amendmentsOf(
  reader: Reader,
  revision: Revision,
): Promise<{ amendments: Amendment[]; unwritten: Unwritten[] }> {
  const [amendments, unwritten]: [Amendment[], Unwritten[]] = [[], []];
  const edits = await reader.editsIn(revision.key);
  if (!edits) return { amendments, unwritten };
  const isHere = (key: EntityKey) => revisionKeyOf(key) === revision.key;
  const keys = ascendingKeys((await edits.reachOf(edits.log.differing(0, edits.version))).filter(isHere));
  const [instances, whereabouts] = await Promise.all([
    reader.blob(revision, "instance"),
    viewOf(reader, revision).whereabouts(),
  ]);

  function containerFor(stated: Entity, refuse: ReportUnwritten): number | undefined {
    const room = whereabouts.moves.get(stated.key);
    if (room === undefined || (room === null && stated.space === undefined)) return undefined;
    const place = room ?? whereabouts.locate(stated.key, "storey") ?? whereabouts.locate(stated.key, "building");
    const own = place && whereabouts.places.copiesOf(place).find(isHere);
    if (!own) return void refuse("space", "The room is in another model, and an IFC file cannot refer to that.");
    return ordinalOf(own) === stated.container ? undefined : (instances[ordinalOf(own)] ?? undefined);
  }

  async function amendmentOf(key: EntityKey, own: Soon<readonly Edit[]>): Promise<Amendment[]> {
    const [stated, shown] = await Promise.all([reader.statedEntity(key), reader.shownEntity(key)]);
    const [id, instance, paths] = [
      reader.lastingIdOf(stated),
      instances[ordinalOf(key)],
      (await own).map(({ path }) => path),
    ];
    const refuse: ReportUnwritten = (path, reason) => unwritten.push({ id, path, reason });
    if (instance == null) {
      for (const path of paths) refuse(path, "The file uses its record's number twice.");
      return [];
    }
    const texts = Object.entries(EDITABLE_TEXTS).filter(([, field]) => shown[field] !== stated[field]);
    const { ifcClass, predefinedType = null } = shown;
    const isNewClass = ifcClass !== stated.ifcClass;
    // What it has from its type is written on the type.
    const sets = setsDiffering(await reader.setsOf(shown), await reader.statedSetsOf(stated))
      .map((set) => ({ ...set, properties: set.properties.filter(({ origin }) => origin !== "TYPE") }))
      .filter(({ properties }) => properties.length);
    return [
      {
        id,
        instance,
        texts: texts.map(([attribute, field]) => [attribute as TextAttribute, shown[field] ?? null]),
        kind:
          isNewClass || shown.predefinedType !== stated.predefinedType || paths.includes("predefined_type")
            ? { ifcClass, predefinedType, isNewClass }
            : undefined,
        container: paths.includes("space") ? containerFor(stated, refuse) : undefined,
        sets,
      },
    ];
  }

  for (const batch of batchesOf(keys, BATCH_ENTITIES)) {
    reader.forgetEntities();
    const found = await Promise.all(
      batch.map((key) =>
        amendmentOf(
          key,
          whenReady(reader.statedEntity(key), (entity) => edits.on(entity)),
        ),
      ),
    );
    amendments.push(...found.flat());
  }
  return { amendments, unwritten };
}
