import type { EntityKey } from "../../base/index.js";
import { ascendingKeys, digestOfText, extendDigest, ordinalOf, revisionKeyOf } from "../../base/index.js";
import { editedKeysOf, mapInBatches, type Reader, viewOf } from "../../building/index.js";
import type { EditedEntity } from "../../requirements/index.js";
import type { Revision } from "../../store/index.js";

/** By ordinal: the entities of a current revision that edits reach, as the project shows them. */
export async function editedEntitiesOf(reader: Reader, revision: Revision): Promise<Map<number, EditedEntity>> {
  const { moves } = await viewOf(reader, revision).whereabouts();
  const reached = [...(await editedKeysOf(reader, revision)), ...moves.keys()];
  const keys = ascendingKeys(new Set(reached.filter((key) => revisionKeyOf(key) === revision.key)));
  async function editedOf(key: EntityKey): Promise<[number, EditedEntity]> {
    const [facts, move] = [await reader.loadEntity(key), moves.get(key)];
    const room = move ? await reader.loadEntity(move) : (move as null | undefined);
    return [ordinalOf(key), { facts, sets: await reader.setsOf(facts), room }];
  }
  return new Map(await mapInBatches(reader, keys, editedOf));
}

/** Equal for as long as nothing that a requirement can ask about has changed. */
export function digestOfEdited(edited: Map<number, EditedEntity>): number {
  let digest = 0;
  for (const [ordinal, { facts, sets, room }] of edited) {
    const fields = [facts.name, facts.description, facts.tag, facts.longName, facts.ifcClass, facts.predefinedType];
    const edits = sets.flatMap(({ properties }) => properties.flatMap(({ edit }) => edit ?? []));
    const text = JSON.stringify([ordinal, fields, edits, room === undefined, room?.ifcClass, room?.predefinedType]);
    digest = extendDigest(digest, digestOfText(text));
  }
  return digest;
}
