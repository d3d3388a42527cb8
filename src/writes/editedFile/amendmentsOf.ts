import { type EntityKey, ordinalOf, revisionKeyOf } from "../../base/index.js";
import { editedKeysOf, editsOn, mapInBatches, type Reader, setsDiffering, viewOf } from "../../building/index.js";
import { EDITABLE_TEXTS, type TextAttribute } from "../../model/index.js";
import type { Amendment, ReportUnwritten, Unwritten } from "../../read/index.js";
import type { Entity, Revision } from "../../store/index.js";

/** How the view's entities differ from those of a current revision's file, and the edits that this file has no place for. */
export async function amendmentsOf(reader: Reader, revision: Revision): Promise<[Amendment[], Unwritten[]]> {
  const unwritten: Unwritten[] = [];
  const keys = await editedKeysOf(reader, revision);
  if (!keys.length) return [[], []];
  const isHere = (key: EntityKey) => revisionKeyOf(key) === revision.key;
  const instances = await reader.fileData(revision, "instance");
  const whereabouts = await viewOf(reader, revision).whereabouts();

  function containerFor(stated: Entity, refuse: ReportUnwritten): number | undefined {
    const room = whereabouts.moves.get(stated.key);
    if (room === undefined || (room === null && stated.space === undefined)) return undefined;
    const place = room ?? whereabouts.locate(stated.key, "storey") ?? whereabouts.locate(stated.key, "building");
    const own = place && whereabouts.places.copiesOf(place).find(isHere);
    if (!own) return void refuse("space", "The room is in another model, and an IFC file cannot refer to that.");
    return ordinalOf(own) === stated.container ? undefined : (instances[ordinalOf(own)] ?? undefined);
  }

  async function amendmentOf(key: EntityKey): Promise<Amendment[]> {
    const [stated, shown] = await Promise.all([reader.statedEntity(key), reader.loadEntity(key)]);
    const [id, instance] = [reader.lastingIdOf(stated), instances[ordinalOf(key)]];
    const paths = (await editsOn(reader, key)).map(({ path }) => path);
    const refuse: ReportUnwritten = (path, reason) => unwritten.push({ id, path, reason });
    if (instance == null) {
      for (const path of paths) refuse(path, "The file uses its record's number twice.");
      return [];
    }
    if (paths.includes("off") && shown.off !== stated.off) refuse("off", "IFC has no place for the state of plant.");
    const texts: Amendment["texts"] = Object.entries(EDITABLE_TEXTS)
      .filter(([, field]) => shown[field] !== stated[field])
      .map(([attribute, field]) => [attribute as TextAttribute, shown[field] ?? null]);
    const { ifcClass, predefinedType = null } = shown;
    const isNewClass = ifcClass !== stated.ifcClass;
    // What it has from its type is written on the type.
    const sets = setsDiffering(await reader.setsOf(shown), await reader.setsOf(stated))
      .map((set) => ({ ...set, properties: set.properties.filter(({ origin }) => origin !== "TYPE") }))
      .filter(({ properties }) => properties.length);
    const isNewKind = isNewClass || shown.predefinedType !== stated.predefinedType || paths.includes("predefined_type");
    const kind = isNewKind ? { ifcClass, predefinedType, isNewClass } : undefined;
    const container = paths.includes("space") ? containerFor(stated, refuse) : undefined;
    return [{ id, instance, texts, kind, container, sets }];
  }

  return [(await mapInBatches(reader, keys, amendmentOf)).flat(), unwritten];
}
